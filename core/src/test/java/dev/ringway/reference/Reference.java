package dev.ringway.reference;

import dev.ringway.Node;
import java.util.List;
import java.util.function.Function;

/**
 * Each strategy at its default settings, written plainly from its definition in the docs. Nothing
 * in this package uses the code under test.
 */
public final class Reference {
  private Reference() {}

  /** Returns CRC-16/XMODEM, a bit at a time. */
  public static int crc16(byte[] bytes) {
    int crc = 0;
    for (byte b : bytes) {
      for (int bit = 7; bit >= 0; bit--) {
        crc = ((crc << 1) ^ ((((crc >> 15) ^ (b >> bit)) & 1) * 0x1021)) & 0xFFFF;
      }
    }
    return crc;
  }

  /** Returns the map from a key to its owner's name. Tables have the given number of slots. */
  public static Function<byte[], String> of(String strategy, List<Node> nodes, int slots) {
    return switch (strategy) {
      case "ring" -> NativeReference.ring(nodes);
      case "slots" -> NativeReference.table(SlotsReference.first(nodes, slots));
      case "rendezvous" -> key -> NativeReference.ranking(nodes, key).get(0);
      case "rendezvous-table" -> NativeReference.table(NativeReference.darts(nodes, slots));
      case "jump" -> key -> nodes.get(NativeReference.jump(key, nodes.size())).name();
      case "maglev" -> NativeReference.table(NativeReference.maglev(nodes, slots));
      case "modulo" -> NativeReference.table(nodes.stream().map(Node::name).toList());
      case "twemproxy" -> PeerReference.twemproxy(nodes);
      case "twemproxy-modula" -> PeerReference.modula(nodes);
      case "libmemcached" -> PeerReference.libmemcached(nodes);
      case "spymemcached" -> PeerReference.spymemcached(nodes);
      case "nginx" -> PeerReference.nginx(nodes);
      case "dubbo" -> PeerReference.dubbo(nodes);
      case "jedis" -> PeerReference.jedis(nodes, i -> "SHARD-" + i + "-NODE-");
      case "jedis-named" -> PeerReference.jedis(nodes, i -> nodes.get(i).name() + "*");
      case "guava" -> key -> nodes.get(PeerReference.guava(key, nodes.size())).name();
      case "redis-cluster" -> PeerReference.redisCluster(nodes);
      default -> throw new AssertionError("no reference for " + strategy);
    };
  }
}
