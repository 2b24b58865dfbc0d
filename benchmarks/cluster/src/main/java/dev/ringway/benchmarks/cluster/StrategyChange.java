package dev.ringway.benchmarks.cluster;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.store.Store;
import dev.ringway.testing.Hop;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A million keys on a hundred servers go from twemproxy's placement to slots, nearly all moving.
 */
final class StrategyChange {
  private static final int SERVERS = 100;
  private static final int ROUNDS = Integer.getInteger("ringway.rounds", 3);

  private StrategyChange() {}

  static void run(Path folder) {
    List<Double> direct = new ArrayList<>();
    List<Double> relayed = new ArrayList<>();
    List<Double> delayed = new ArrayList<>();
    try (RedisServers servers = new RedisServers();
        Hop hop = Hop.before(servers.start().port())) {
      IntStream.range(1, SERVERS).forEach(i -> servers.start());
      int[] hopPorts =
          IntStream.range(0, SERVERS).map(i -> hop.alsoBefore(servers.get(i).port())).toArray();
      for (int round = 0; round < ROUNDS; round++) {
        direct.add(
            rate(folder.resolve("direct" + round), servers, i -> servers.get(i).port(), () -> {}));
        relayed.add(rate(folder.resolve("relayed" + round), servers, i -> hopPorts[i], () -> {}));
        delayed.add(
            rate(
                folder.resolve("delayed" + round),
                servers,
                i -> hopPorts[i],
                () -> delay(hop, Duration.ofMillis(1))));
        delay(hop, Duration.ZERO);
      }
    }
    Bench.header("Links", "Keys moved a second", "Ratio");
    row("Direct", direct, direct);
    row("Through a relay", relayed, direct);
    row("Through a relay that adds 1 ms each way", delayed, direct);
  }

  private static void delay(Hop hop, Duration time) {
    List.of(Hop.Way.values()).forEach(way -> hop.delay(way, time));
  }

  private static void row(String links, List<Double> rates, List<Double> direct) {
    Bench.row(
        "%s | %,.0f | %.2f",
        links, Bench.median(rates), Bench.median(rates) / Bench.median(direct));
  }

  private static double rate(
      Path cluster, RedisServers servers, IntUnaryOperator ports, Runnable before) {
    IntStream.range(0, SERVERS).forEach(i -> servers.get(i).cli("FLUSHALL"));
    List<Node> nodes =
        IntStream.range(0, SERVERS)
            .mapToObj(i -> Node.of("n" + i).withAddress("redis://127.0.0.1:" + ports.applyAsInt(i)))
            .toList();
    try (Store store = Store.create(cluster.toString(), Strategy.named("twemproxy").place(nodes))) {
      Bench.fill(store);
    }
    before.run();
    long start = System.nanoTime();
    String report = Programs.run(Bench.launcher("apply", cluster, "--strategy", "slots"));
    double seconds = (System.nanoTime() - start) / 1e9;
    try (Store store = Store.open(cluster.toString())) {
      Bench.requireWhole(store);
    }
    return Long.parseLong(report.replaceAll("(?s).*Moved ([\\d,]+) keys.*", "$1").replace(",", ""))
        / seconds;
  }
}
