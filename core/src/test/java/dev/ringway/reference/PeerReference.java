package dev.ringway.reference;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;

import dev.ringway.Node;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.MurmurHash2;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.codec.digest.PureJavaCrc32;

/** The peers' strategies, on the hashes of Commons Codec. */
final class PeerReference {
  private static final Pattern TAG = Pattern.compile("^[^{]*\\{([^}]+)}");

  private PeerReference() {}

  static Function<byte[], String> twemproxy(List<Node> nodes) {
    NaiveRing ring = ketama(byId(nodes), node -> id(node) + "-", node -> share(node, nodes));
    return key -> ring.owner(fnv1a64(key));
  }

  static Function<byte[], String> modula(List<Node> nodes) {
    List<String> table = new ArrayList<>();
    byId(nodes).forEach(n -> table.addAll(Collections.nCopies((int) n.weight(), n.name())));
    return key -> table.get((int) (fnv1a64(key) % table.size()));
  }

  static Function<byte[], String> libmemcached(List<Node> nodes) {
    return byMd5(ketama(nodes, node -> id(node) + "-", node -> share(node, nodes)));
  }

  static Function<byte[], String> spymemcached(List<Node> nodes) {
    boolean weighted = nodes.stream().anyMatch(Node::weightStated);
    return byMd5(
        ketama(reversed(nodes), n -> n.name() + "-", n -> weighted ? share(n, nodes) : 40));
  }

  static Function<byte[], String> dubbo(List<Node> nodes) {
    return byMd5(ketama(reversed(nodes), Node::name, node -> 40));
  }

  static Function<byte[], String> nginx(List<Node> nodes) {
    NaiveRing ring = new NaiveRing();
    for (Node node : nodes) {
      String split = node.name().replaceFirst(":(\\d*)$", "\0$1");
      byte[] server = (split.contains("\0") ? split : split + "\0").getBytes(UTF_8);
      long point = 0;
      for (int i = 0; i < 160 * node.weight(); i++) {
        ByteBuffer label = ByteBuffer.allocate(server.length + 4).order(LITTLE_ENDIAN);
        point = crc32(label.put(server).putInt((int) point).array());
        ring.points.putIfAbsent(point, node.name());
      }
    }
    return key -> ring.owner(crc32(key));
  }

  static Function<byte[], String> jedis(List<Node> nodes, IntFunction<String> prefix) {
    NaiveRing ring = new NaiveRing();
    for (int i = 0; i < nodes.size(); i++) {
      for (int j = 0; j < 160 * nodes.get(i).weight(); j++) {
        ring.points.put(murmur64((prefix.apply(i) + j).getBytes(UTF_8)), nodes.get(i).name());
      }
    }
    return key -> ring.owner(murmur64(key));
  }

  static int guava(byte[] key, int n) {
    long x = MurmurHash3.hash128x64(key)[0];
    int bucket = 0;
    for (int next = 0; next >= 0 && next < n; ) {
      bucket = next;
      x = x * 2862933555777941757L + 1;
      next = (int) ((bucket + 1) / (((int) (x >>> 33) + 1) / Math.pow(2, 31)));
    }
    return bucket;
  }

  static Function<byte[], String> redisCluster(List<Node> nodes) {
    NaiveRing ends = new NaiveRing();
    float cursor = 0;
    for (Node node : nodes.subList(0, nodes.size() - 1)) {
      cursor += 16384f / nodes.size();
      ends.points.put((long) Math.round(cursor - 1), node.name());
    }
    ends.points.put(16383L, nodes.get(nodes.size() - 1).name());
    return key -> {
      Matcher tag = TAG.matcher(new String(key, ISO_8859_1));
      return ends.owner(
          Reference.crc16(tag.find() ? tag.group(1).getBytes(ISO_8859_1) : key) % 16384);
    };
  }

  private static NaiveRing ketama(
      List<Node> winnersFirst, Function<Node, String> prefix, ToIntFunction<Node> labels) {
    NaiveRing ring = new NaiveRing();
    for (Node node : winnersFirst) {
      for (int j = 0; j < labels.applyAsInt(node); j++) {
        for (int word = 0; word < 4; word++) {
          ring.points.putIfAbsent(md5((prefix.apply(node) + j).getBytes(UTF_8), word), node.name());
        }
      }
    }
    return ring;
  }

  private static Function<byte[], String> byMd5(NaiveRing ring) {
    return key -> ring.owner(md5(key, 0));
  }

  private static int share(Node node, List<Node> nodes) {
    float part = (float) node.weight() / (float) nodes.stream().mapToDouble(Node::weight).sum();
    return (int) Math.floor(part * 160 / 4 * nodes.size());
  }

  private static String id(Node node) {
    return node.name().replaceFirst(":11211$", "");
  }

  private static List<Node> byId(List<Node> nodes) {
    Function<Node, byte[]> id = node -> id(node).getBytes(UTF_8);
    return nodes.stream()
        .sorted(comparing(id, Arrays::compareUnsigned))
        .sorted(comparing(id.andThen(bytes -> bytes.length)))
        .toList();
  }

  private static List<Node> reversed(List<Node> nodes) {
    List<Node> reversed = new ArrayList<>(nodes);
    Collections.reverse(reversed);
    return reversed;
  }

  private static long md5(byte[] bytes, int word) {
    return ByteBuffer.wrap(DigestUtils.md5(bytes)).order(LITTLE_ENDIAN).getInt(4 * word)
        & 0xFFFFFFFFL;
  }

  private static long fnv1a64(byte[] key) {
    long h = 0xCBF29CE484222325L;
    for (byte b : key) {
      h = (h ^ b) * 0x100000001B3L;
    }
    return key.length == 0 ? 0 : h & 0xFFFFFFFFL;
  }

  private static long crc32(byte[] bytes) {
    PureJavaCrc32 crc = new PureJavaCrc32();
    crc.update(bytes);
    return crc.getValue();
  }

  private static long murmur64(byte[] bytes) {
    return MurmurHash2.hash64(bytes, bytes.length, 0x1234ABCD);
  }
}
