package dev.ringway.cli.nodes;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Range;
import dev.ringway.Strategy;
import java.util.List;
import java.util.Optional;

/**
 * What a list or a file says about a placement.
 *
 * @param nodes in the order given
 * @param strategy the one that the file's own system uses, if it is such a file
 * @param ranges that strategy's slot table, or none
 */
public record NodeSet(List<Node> nodes, Optional<Strategy> strategy, List<Range> ranges) {
  /** Returns nodes that any strategy may place. */
  static NodeSet of(List<Node> nodes) {
    return new NodeSet(nodes, Optional.empty(), List.of());
  }

  /** Places the nodes, by the file's own slot table if that belongs to the chosen strategy. */
  public Placement place(Strategy chosen) {
    return !ranges.isEmpty() && strategy.equals(Optional.of(chosen))
        ? chosen.place(nodes, ranges)
        : chosen.place(nodes);
  }

  /**
   * Returns what follows a placement when it changes to these nodes and the chosen strategy. Slots
   * stay where they are as far as they can, unless the file says where they go.
   */
  public Placement follow(Placement before, Strategy chosen) {
    return ranges.isEmpty() && chosen.equals(before.strategy())
        ? before.withNodes(nodes)
        : place(chosen);
  }
}
