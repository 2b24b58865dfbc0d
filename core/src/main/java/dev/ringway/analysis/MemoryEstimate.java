package dev.ringway.analysis;

import dev.ringway.Layout;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.util.List;
import java.util.OptionalLong;

/** The memory that a native strategy needs beyond the nodes themselves. */
final class MemoryEstimate {
  private static final int BYTES_PER_POINT = 14;
  private static final int NODES_IN_A_BYTE = 256;
  private static final int BYTES_PER_RANKED_NODE = 20;

  private MemoryEstimate() {}

  static OptionalLong of(Placement placement) {
    List<Node> nodes = placement.nodes();
    return switch (placement.strategy().name()) {
      case "ring" -> OptionalLong.of(BYTES_PER_POINT * ringPoints(placement.strategy(), nodes));
      case "slots", "rendezvous-table", "maglev", "modulo" ->
          OptionalLong.of(
              (nodes.size() <= NODES_IN_A_BYTE ? 1 : 2)
                  * placement.layout().map(Layout::size).orElseThrow().longValue());
      case "rendezvous" -> OptionalLong.of((long) BYTES_PER_RANKED_NODE * nodes.size());
      case "jump" -> OptionalLong.of(0);
      default -> OptionalLong.empty();
    };
  }

  /** Returns about how many points a {@code ring} has, or 0 for another strategy. */
  static long ringPoints(Strategy strategy, List<Node> nodes) {
    if (!strategy.name().equals("ring")) {
      return 0;
    }
    int points = Integer.parseInt(strategy.settings().getOrDefault("points", "0"));
    return (long) nodes.stream().mapToDouble(node -> Math.max(1, points * node.weight())).sum();
  }
}
