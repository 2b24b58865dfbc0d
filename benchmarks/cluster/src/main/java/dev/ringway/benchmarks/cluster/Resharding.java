package dev.ringway.benchmarks.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Node;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.ServerProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import redis.clients.jedis.ClusterPipeline;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;

/**
 * Three Redis nodes become four, with a million values: Ringway beside Redis Cluster's own tool.
 */
final class Resharding {
  private static final int KEYS = 1_000_000;
  private static final int BATCH = 10_000;
  private static final int ROUNDS = 3;

  private Resharding() {}

  static void run(Path folder) {
    List<Double> peer = new ArrayList<>();
    List<Double> own = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      peer.add(redisCluster());
      own.add(ringway(folder.resolve("quiet" + round), false)[0]);
    }
    Bench.header("Tool", "Keys moved a second", "Ratio");
    Bench.row(
        "`redis-cli --cluster rebalance --cluster-pipeline 500` | %,.0f | 1.0", Bench.median(peer));
    Bench.row(
        "`ringway add` | %,.0f | %.1f", Bench.median(own), Bench.median(own) / Bench.median(peer));
    Bench.header("Run under load", "Operations", "99.9th percentile, ms", "Slowest, ms");
    for (int round = 1; round <= ROUNDS; round++) {
      double[] held = ringway(folder.resolve("busy" + round), true);
      Bench.row("%d | %,.0f | %.1f | %.1f", round, held[0], held[1], held[2]);
    }
  }

  /** Times the whole command, or with load returns the count and the tail of its latencies. */
  private static double[] ringway(Path cluster, boolean load) {
    try (RedisServers servers = new RedisServers();
        Store store = Store.create(cluster.toString(), Bench.redisNodes(servers, 3))) {
      byte[] value = new byte[Bench.VALUE_BYTES];
      new SplittableRandom(1).nextBytes(value);
      for (int from = 0; from < KEYS; from += BATCH) {
        store.putAll(
            IntStream.range(from, from + BATCH)
                .mapToObj(i -> Entry.of("key:" + i, value))
                .toList());
      }
      Node added = Node.of("d").withAddress(servers.start().address());
      Runnable add =
          () ->
              Programs.run(
                  Bench.ringway("256m", "add", cluster, "d=" + added.address().orElseThrow()));
      double[] result =
          load
              ? latencies(store, value, CompletableFuture.runAsync(add))
              : new double[] {1 / Bench.seconds(add)};
      if (!store.verify().ok() || store.verify().keys() != KEYS) {
        throw new IllegalStateException("keys were lost or misplaced");
      }
      result[0] *= load ? 1 : Long.parseLong(servers.get(3).cli("DBSIZE")) - 1;
      return result;
    }
  }

  private static double[] latencies(Store store, byte[] value, CompletableFuture<?> change) {
    SplittableRandom random = new SplittableRandom(2);
    LongStream.Builder nanos = LongStream.builder();
    for (int i = 0; i < 10 * KEYS && !change.isDone(); i++) {
      String key = "key:" + random.nextInt(KEYS);
      long start = System.nanoTime();
      if (i % 2 == 0) {
        store.put(key, value);
      } else if (store.get(key).isEmpty()) {
        throw new IllegalStateException(key + " is hidden");
      }
      nanos.add(System.nanoTime() - start);
    }
    change.join();
    long[] sorted = nanos.build().sorted().toArray();
    return new double[] {
      sorted.length, sorted[(int) (sorted.length * 0.999)] / 1e6, sorted[sorted.length - 1] / 1e6
    };
  }

  private static double redisCluster() {
    try (RedisServers servers = new RedisServers()) {
      List<String> addresses = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        addresses.add(
            "127.0.0.1:"
                + servers
                    .start(
                        "--cluster-enabled", "yes", "--cluster-port", "" + ServerProcess.freePort())
                    .port());
      }
      RedisServer first = servers.get(0);
      first.cli(
          "--cluster",
          "create",
          addresses.get(0),
          addresses.get(1),
          addresses.get(2),
          "--cluster-yes");
      awaitAgreement(servers, 3);
      byte[] value = new byte[Bench.VALUE_BYTES];
      new SplittableRandom(1).nextBytes(value);
      try (ClusterPipeline pipeline =
          new ClusterPipeline(
              Set.of(HostAndPort.from(addresses.get(0))),
              DefaultJedisClientConfig.builder().build())) {
        for (int i = 0; i < KEYS; i++) {
          pipeline.set(("key:" + i).getBytes(UTF_8), value);
          if (i % BATCH == 0) {
            pipeline.sync();
          }
        }
      }
      first.cli("--cluster", "add-node", addresses.get(3), addresses.get(0));
      awaitAgreement(servers, 4);
      double seconds =
          Bench.seconds(
              () ->
                  first.cli(
                      "--cluster",
                      "rebalance",
                      addresses.get(0),
                      "--cluster-use-empty-masters",
                      "--cluster-pipeline",
                      "500"));
      return Long.parseLong(servers.get(3).cli("DBSIZE")) / seconds;
    }
  }

  private static void awaitAgreement(RedisServers servers, int count) {
    Await.until(
        "the nodes agree",
        () ->
            IntStream.range(0, count)
                .mapToObj(i -> servers.get(i).cli("CLUSTER", "INFO"))
                .allMatch(
                    info ->
                        info.contains("cluster_state:ok")
                            && info.contains("cluster_known_nodes:" + count)));
    Await.pause(Duration.ofSeconds(1));
  }
}
