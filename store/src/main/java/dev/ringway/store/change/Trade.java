package dev.ringway.store.change;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.member.ClusterState;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The nodes that may send keys in a change and those that may receive them, less the discarded. */
record Trade(List<Node> senders, List<Node> receivers) {
  static Trade of(ClusterState state, Movement movement) {
    return new Trade(
        ends(state, state.placement(), movement, Movement.Flow::from),
        ends(state, state.running().target(), movement, Movement.Flow::to));
  }

  /** Returns a test for the keys that one placement gives a node and the other does not. */
  static Predicate<byte[]> leaving(Node node, Placement from, Placement to) {
    int before = indexIn(from, node);
    int after = indexIn(to, node);
    return key ->
        to.locateIndex(key, 0, key.length) != after
            && from.locateIndex(key, 0, key.length) == before;
  }

  List<Node> nodes() {
    return Stream.concat(senders.stream(), receivers.stream().filter(node -> !sends(node)))
        .toList();
  }

  boolean sends(Node node) {
    return senders.stream().anyMatch(sender -> sender.name().equals(node.name()));
  }

  boolean receives(Node node) {
    return receivers.stream().anyMatch(receiver -> receiver.name().equals(node.name()));
  }

  private static int indexIn(Placement placement, Node node) {
    return placement.nodes().stream().map(Node::name).toList().indexOf(node.name());
  }

  /** Flows that were found by sampling may miss a small one, so then every node takes part. */
  private static List<Node> ends(
      ClusterState state, Placement side, Movement movement, Function<Movement.Flow, String> end) {
    Stream<Node> nodes = side.nodes().stream().filter(node -> !state.discarded(node.name()));
    if (!movement.exact()) {
      return nodes.toList();
    }
    Set<String> names = movement.flows().stream().map(end).collect(Collectors.toSet());
    return nodes.filter(node -> names.contains(node.name())).toList();
  }
}
