package dev.ringway.benchmarks.cluster;

import dev.ringway.store.Step;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The proxy's rate while a fourth node is being added at a gentle rate, beside its usual one. */
final class ProxyDuringChange {
  private static final int ROUNDS = Integer.getInteger("ringway.rounds", 5);
  private static final int KEYS_A_SECOND = 1000;

  private record Load(int pipeline, String command, int requests) {}

  private static final List<Load> LOADS =
      List.of(
          new Load(16, "set", 400_000),
          new Load(16, "get", 400_000),
          new Load(1, "set", 60_000),
          new Load(1, "get", 60_000));

  private ProxyDuringChange() {}

  static void run(Path folder) throws IOException {
    Path cluster = folder.resolve("cluster");
    Map<Load, List<Double>> usual = new LinkedHashMap<>();
    Map<Load, List<Double>> during = new LinkedHashMap<>();
    try (RedisServers servers = new RedisServers();
        Store store = Store.create(cluster.toString(), Bench.redisNodes(servers, 3));
        ServerProcess proxy =
            ServerProcess.start(
                (dir, port) -> Bench.ringway("256m", "proxy", cluster, "--listen", port))) {
      Bench.fill(store);
      String added = "d=" + servers.start().address();
      measure(proxy, new LinkedHashMap<>());
      measure(proxy, new LinkedHashMap<>());
      for (int round = 0; round < ROUNDS; round++) {
        measure(proxy, usual);
        Process change =
            new ProcessBuilder(Bench.launcher("add", cluster, added, "--rate", KEYS_A_SECOND))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
          Await.until("keys are being copied", () -> copying(store));
          Await.pause(Duration.ofSeconds(1));
          measure(proxy, during);
          if (!copying(store)) {
            throw new IllegalStateException("the change did not last");
          }
        } finally {
          change.destroyForcibly().onExit().join();
        }
        store.abort();
      }
    }
    Bench.header("Pipeline", "Command", "Usual, a second", "During the change, a second", "Ratio");
    for (Load load : LOADS) {
      double before = Bench.median(usual.getOrDefault(load, List.of()));
      double now = Bench.median(during.getOrDefault(load, List.of()));
      Bench.row(
          "%d | %S | %,.0f | %,.0f | %.2f",
          load.pipeline(), load.command(), before, now, now / before);
    }
  }

  private static boolean copying(Store store) {
    return store.status().change().filter(c -> c.running() && c.step() == Step.MOVE).isPresent();
  }

  private static void measure(ServerProcess proxy, Map<Load, List<Double>> rates) {
    for (Load load : LOADS) {
      List<String> command = new ArrayList<>(List.of(Programs.require("redis-benchmark")));
      String options =
          "-h 127.0.0.1 -p %d -t %s -c 50 -d 100 -r 100000 -P %d -n %d --csv"
              .formatted(proxy.port(), load.command(), load.pipeline(), load.requests());
      command.addAll(List.of(options.split(" ", -1)));
      String rate = Programs.run(command).replaceAll("(?s).*\"[GS]ET\",\"([\\d.]+)\".*", "$1");
      rates.computeIfAbsent(load, first -> new ArrayList<>()).add(Double.parseDouble(rate));
    }
  }
}
