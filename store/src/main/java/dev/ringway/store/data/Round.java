package dev.ringway.store.data;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.member.ClusterState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One pass of a scan over some nodes: for the keys that a placement gives them, less those that an
 * earlier placement gave them too.
 */
record Round(List<Node> nodes, Placement placement, @Nullable Placement earlier) {
  /** Returns the rounds that find every key: during a move, the old owners and then the new. */
  static List<Round> of(ClusterState state) {
    if (!state.moving()) {
      return List.of(new Round(state.holders(), state.settled(), null));
    }
    Placement old = state.placement();
    List<Node> senders =
        old.nodes().stream().filter(node -> !state.discarded(node.name())).toList();
    return List.of(
        new Round(senders, old, null), new Round(state.routing().nodes(), state.routing(), old));
  }

  /** Returns whether a key found on this node counts in this round, which a stray never does. */
  boolean expects(byte[] key, Node node) {
    return placement.locate(key).name().equals(node.name())
        && (earlier == null || !earlier.locate(key).name().equals(node.name()));
  }
}
