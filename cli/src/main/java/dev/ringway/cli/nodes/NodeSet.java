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
 * @param saysWeights false for a list on the command line, which has no way to give them
 */
public record NodeSet(
    List<Node> nodes, Optional<Strategy> strategy, List<Range> ranges, boolean saysWeights) {
  /** Returns nodes that any strategy may place. */
  public static NodeSet of(List<Node> nodes) {
    return new NodeSet(nodes, Optional.empty(), List.of(), true);
  }

  static NodeSet of(List<Node> nodes, Strategy strategy, List<Range> ranges) {
    return new NodeSet(nodes, Optional.of(strategy), ranges, true);
  }

  /**
   * Returns the nodes, each with its present zone, and weight, if no other was or could be given.
   */
  public List<Node> nodesAfter(Placement before) {
    return nodes.stream()
        .map(node -> before.node(node.name()).map(present -> inherit(node, present)).orElse(node))
        .toList();
  }

  /** Returns this with other nodes. */
  public NodeSet withNodes(List<Node> others) {
    return new NodeSet(others, strategy, ranges, true);
  }

  /** Places the nodes, by the file's own slot table if that belongs to the chosen strategy. */
  public Placement place(Strategy chosen) {
    return hasTableFor(chosen) ? chosen.place(nodes, ranges) : chosen.place(nodes);
  }

  /**
   * Returns what follows a placement when it changes to these nodes and the chosen strategy. Slots
   * stay where they are as far as they can, unless the file says where they go.
   */
  public Placement follow(Placement before, Strategy chosen) {
    return !hasTableFor(chosen) && sameButForPrefixes(chosen, before.strategy())
        ? before.withStrategy(chosen).withNodes(nodesAfter(before))
        : withNodes(nodesAfter(before)).place(chosen);
  }

  private Node inherit(Node node, Node present) {
    Node zoned = node.withZone(node.zone().or(present::zone).orElse(null));
    return !saysWeights && present.weightStated() ? zoned.withWeight(present.weight()) : zoned;
  }

  private boolean hasTableFor(Strategy chosen) {
    return !ranges.isEmpty() && strategy.filter(own -> sameButForPrefixes(own, chosen)).isPresent();
  }

  private static boolean sameButForPrefixes(Strategy one, Strategy other) {
    return one.withTogether(other.together()).equals(other);
  }
}
