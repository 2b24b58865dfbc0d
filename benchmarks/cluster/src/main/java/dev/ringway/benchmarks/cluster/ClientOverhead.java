package dev.ringway.benchmarks.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Node;
import dev.ringway.store.Store;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.Sentinels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import redis.clients.jedis.Jedis;

/** A stable store beside bare Jedis connections that are told each key's server in advance. */
final class ClientOverhead {
  private static final int KEYS = 2048;
  private static final int WARM_UP = 10;
  private static final int ROUNDS = 41;

  private ClientOverhead() {}

  static void run(Path folder) {
    try (RedisServers servers = new RedisServers();
        Store store =
            Store.create(folder.resolve("plain").toString(), Bench.redisNodes(servers, 3))) {
      List<Jedis> bare =
          IntStream.range(0, 3)
              .mapToObj(i -> new Jedis("127.0.0.1", servers.get(i).port()))
              .toList();
      List<byte[]> keys =
          IntStream.range(0, KEYS).mapToObj(i -> ("key:" + i).getBytes(UTF_8)).toList();
      List<Jedis> owners =
          keys.stream()
              .map(key -> bare.get(store.placement().locateIndex(key, 0, key.length)))
              .toList();
      byte[] value = new byte[Bench.VALUE_BYTES];
      Bench.header("Operation", "Jedis, a second", "Store, a second", "Ratio");
      compare(
          "put", i -> owners.get(i).set(keys.get(i), value), i -> store.put(keys.get(i), value));
      compare("get", i -> owners.get(i).get(keys.get(i)), i -> store.get(keys.get(i)));
      bare.forEach(Jedis::close);
    }
    waiting(folder);
  }

  /** Both stores have a primary with one replica, and only one waits for it. */
  private static void waiting(Path folder) {
    try (RedisServers servers = new RedisServers();
        Store eager = replicated(folder.resolve("eager"), servers, "");
        Store safe = replicated(folder.resolve("safe"), servers, "?wait=1")) {
      byte[] value = Bench.value();
      Bench.header("Operation", "Without waiting, a second", "With `wait=1`, a second", "Ratio");
      compare("put", i -> eager.put("key:" + i, value), i -> safe.put("key:" + i, value));
    }
  }

  private static Store replicated(Path cluster, RedisServers servers, String options) {
    RedisServer primary = servers.start();
    Sentinels.replicate(primary, primary.port(), servers.start());
    return Store.create(
        cluster.toString(), List.of(Node.of("a").withAddress(primary.address() + options)));
  }

  /** Short turns in alternation, so that both meet the same noise. */
  private static void compare(String name, IntConsumer peer, IntConsumer own) {
    List<Double> peers = new ArrayList<>();
    List<Double> owns = new ArrayList<>();
    for (int round = -WARM_UP; round < ROUNDS; round++) {
      double peerRate = KEYS / Bench.seconds(() -> IntStream.range(0, KEYS).forEach(peer));
      double ownRate = KEYS / Bench.seconds(() -> IntStream.range(0, KEYS).forEach(own));
      if (round >= 0) {
        peers.add(peerRate);
        owns.add(ownRate);
      }
    }
    Bench.row(
        "%s | %,.0f | %,.0f | %.2f",
        name, Bench.median(peers), Bench.median(owns), Bench.median(owns) / Bench.median(peers));
  }
}
