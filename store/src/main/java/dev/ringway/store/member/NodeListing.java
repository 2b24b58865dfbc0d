package dev.ringway.store.member;

import dev.ringway.Node;
import dev.ringway.Placement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A scan's pass over one node: for the keys that a placement gives it, less those that an earlier
 * placement gave it too.
 */
public record NodeListing(Node node, Placement placement, @Nullable Placement earlier) {
  /**
   * Returns the visits that together find every key. During a move the old owners come first and
   * the new ones second: a key moves once in an epoch, and is copied before it is deleted.
   */
  public static List<NodeListing> all(ClusterState state) {
    Placement old = state.settled();
    List<NodeListing> visits = new ArrayList<>();
    old.nodes().stream()
        .filter(node -> !(state.moving() && state.discarded(node.name())))
        .forEach(node -> visits.add(new NodeListing(node, old, null)));
    if (state.moving()) {
      state
          .routing()
          .nodes()
          .forEach(node -> visits.add(new NodeListing(node, state.routing(), old)));
    }
    return visits;
  }

  /** Returns whether a key found on this visit counts, which a stray never does. */
  public boolean expects(byte[] key) {
    return placement.locate(key).name().equals(node.name())
        && (earlier == null || !earlier.locate(key).name().equals(node.name()));
  }
}
