package dev.ringway.benchmarks.placement;

import static dev.ringway.benchmarks.placement.MarkdownTable.format;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Range;
import dev.ringway.Strategy;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Balance and movement, which depend on the nodes' names and not on the machine. */
final class BalanceTable {
  private static final int SAMPLE = 10_000_000;
  private static final List<String> STRATEGIES =
      List.of(
          "ring",
          "slots",
          "rendezvous-table",
          "maglev",
          "jump",
          "rendezvous",
          "modulo",
          "twemproxy",
          "nginx");

  private BalanceTable() {}

  /** Returns a table over several sets of names; a strategy without ranges is sampled on one. */
  static String table(int nodes, int sets) {
    MarkdownTable table =
        new MarkdownTable(
            nodes + " equal nodes",
            "Fullest over fair, median",
            "Worst of " + sets,
            "Moved by one more node",
            "Between old nodes");
    for (String name : STRATEGIES) {
      Strategy strategy = Strategy.named(name);
      Placement first = strategy.place(named(0, nodes));
      boolean exact = first.layout().isPresent();
      double[] peaks = new double[exact ? sets : 1];
      Arrays.setAll(peaks, set -> peakToFair(strategy.place(named(set, nodes))));
      Arrays.sort(peaks);
      Movement movement = Movement.between(first, first.withNodes(named(0, nodes + 1)));
      table.row(
          Labels.markdown(name) + (exact ? "" : " (sampled)"),
          List.of(
              format("%.3f", peaks[peaks.length / 2]),
              exact ? format("%.3f", peaks[sets - 1]) : "",
              format("%.2f%%", 100 * movement.moved()),
              format("%.2f%%", 100 * movement.needless())));
    }
    return table.toString();
  }

  static double peakToFair(Placement placement) {
    Map<String, Double> shares = new HashMap<>();
    placement
        .layout()
        .ifPresentOrElse(
            layout -> {
              for (Range range : layout.ranges()) {
                shares.merge(range.node(), range.size() / layout.size(), Double::sum);
              }
            },
            () -> {
              for (long key = 0; key < SAMPLE; key++) {
                shares.merge(placement.locate(key).name(), 1.0 / SAMPLE, Double::sum);
              }
            });
    return Collections.max(shares.values()) * placement.nodes().size();
  }

  private static List<Node> named(int set, int nodes) {
    return IntStream.range(0, nodes).mapToObj(i -> Node.of("set" + set + "-node" + i)).toList();
  }
}
