package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Shards;
import java.util.List;

/** The nodes that a change adds. */
final class Joiners {
  private Joiners() {}

  static List<Node> of(ClusterState state) {
    return state.running().target().nodes().stream()
        .filter(node -> state.placement().node(node.name()).isEmpty())
        .toList();
  }

  /**
   * Gives them what applications have set up on the other nodes. That is done early, to warn in
   * time, and again in a switch, when members change none of it.
   */
  static void setUp(Member member, ClusterState state, Run run) {
    Shards shards = member.shards();
    state.placement().nodes().stream()
        .filter(node -> !state.discarded(node.name()))
        .findFirst()
        .map(node -> shards.of(state, node))
        .ifPresent(
            peer ->
                member
                    .workers()
                    .forEach(
                        of(state),
                        node -> shards.of(state, node).setUpLike(peer).forEach(run::warn)));
  }
}
