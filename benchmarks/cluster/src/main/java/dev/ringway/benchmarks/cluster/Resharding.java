package dev.ringway.benchmarks.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Node;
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
  private static final int ROUNDS = Integer.getInteger("ringway.rounds", 5);

  private Resharding() {}

  /** One way of adding a node to a filled cluster, and what it measures. */
  private interface Trial<T> {
    T run(Store store, Node added, RedisServer server);
  }

  static void run(Path folder) {
    List<Double> peer = new ArrayList<>();
    List<Double> library = new ArrayList<>();
    List<Double> command = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      Path cluster = folder.resolve("command" + round);
      peer.add(redisCluster());
      library.add(
          ringway(
              folder.resolve("library" + round),
              (store, node, server) -> rate(server, () -> store.add(node))));
      command.add(
          ringway(cluster, (store, node, server) -> rate(server, () -> add(cluster, node))));
    }
    Bench.header("Tool", "Keys moved a second", "Ratio");
    row("`redis-cli --cluster rebalance --cluster-pipeline 500`", peer, peer);
    row("`Store.add`", library, peer);
    row("`ringway add`, from the JVM's start", command, peer);

    Bench.header("Run under load", "Operations", "99.9th percentile, ms", "Slowest, ms");
    for (int round = 1; round <= ROUNDS; round++) {
      Path cluster = folder.resolve("busy" + round);
      long[] nanos =
          ringway(
              cluster,
              (store, node, server) ->
                  latencies(store, CompletableFuture.runAsync(() -> add(cluster, node))));
      Bench.row(
          "%d | %,d | %.1f | %.1f",
          round,
          nanos.length,
          nanos[(int) (nanos.length * 0.999)] / 1e6,
          nanos[nanos.length - 1] / 1e6);
    }
  }

  private static void row(String tool, List<Double> rates, List<Double> peer) {
    Bench.row(
        "%s | %,.0f | %.2f", tool, Bench.median(rates), Bench.median(rates) / Bench.median(peer));
  }

  private static <T> T ringway(Path cluster, Trial<T> trial) {
    try (RedisServers servers = new RedisServers();
        Store store = Store.create(cluster.toString(), Bench.redisNodes(servers, 3))) {
      Bench.fill(store);
      RedisServer server = servers.start();
      T result = trial.run(store, Node.of("d").withAddress(server.address()), server);
      Bench.requireWhole(store);
      return result;
    }
  }

  private static void add(Path cluster, Node node) {
    Programs.run(Bench.launcher("add", cluster, node.name() + "=" + node.address().orElseThrow()));
  }

  private static double rate(RedisServer target, Runnable change) {
    double seconds = Bench.seconds(change);
    return Long.parseLong(target.cli("DBSIZE")) / seconds;
  }

  /** Returns how long each operation took until the change was over, shortest first. */
  private static long[] latencies(Store store, CompletableFuture<?> change) {
    byte[] value = Bench.value();
    SplittableRandom random = new SplittableRandom(2);
    LongStream.Builder nanos = LongStream.builder();
    for (int i = 0; i < 10 * Bench.KEYS && !change.isDone(); i++) {
      String key = "key:" + random.nextInt(Bench.KEYS);
      long start = System.nanoTime();
      if (i % 2 == 0) {
        store.put(key, value);
      } else if (store.get(key).isEmpty()) {
        throw new IllegalStateException(key + " is hidden");
      }
      nanos.add(System.nanoTime() - start);
    }
    change.join();
    return nanos.build().sorted().toArray();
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
      byte[] value = Bench.value();
      try (ClusterPipeline pipeline =
          new ClusterPipeline(
              Set.of(HostAndPort.from(addresses.get(0))),
              DefaultJedisClientConfig.builder().build())) {
        for (int i = 0; i < Bench.KEYS; i++) {
          pipeline.set(("key:" + i).getBytes(UTF_8), value);
          if (i % Bench.BATCH == 0) {
            pipeline.sync();
          }
        }
      }
      first.cli("--cluster", "add-node", addresses.get(3), addresses.get(0));
      awaitAgreement(servers, 4);
      return rate(
          servers.get(3),
          () ->
              first.cli(
                  "--cluster",
                  "rebalance",
                  addresses.get(0),
                  "--cluster-use-empty-masters",
                  "--cluster-pipeline",
                  "500"));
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
