package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.BusyException;
import dev.ringway.store.spi.Shard;
import java.util.Locale;

/** Guards the one option that loses data. */
final class Discards {
  private Discards() {}

  /** Throws unless every node to be discarded is really gone, and says what is lost with it. */
  static void confirm(Member member, ClusterState state, Run run) {
    for (String name : run.options().discarded()) {
      Node node = state.nodes().get(name);
      if (node == null) {
        throw new IllegalArgumentException(
            "cannot discard the keys of unknown node '" + name + "'");
      }
      if (!state.discarded(name)) {
        requireGone(name, member.shards().of(state, node));
      }
      if (!state.moving() && state.settled().node(name).isEmpty()) {
        // It owns no key yet, or none any more.
        continue;
      }
      Placement placement =
          state.placement().node(name).isPresent() ? state.placement() : state.running().target();
      double weights = placement.nodes().stream().mapToDouble(Node::weight).sum();
      run.warn(
          String.format(
              Locale.ROOT,
              "all keys on node '%s' are lost: its fair share is %.1f%% of the cluster's keys",
              name,
              100 * placement.node(name).orElseThrow().weight() / weights));
    }
  }

  private static void requireGone(String name, Shard shard) {
    try {
      shard.requireIntact();
      shard.checkIntegrity();
    } catch (StoreException e) {
      if (BusyException.behind(e)) {
        throw new StoreException(e.getMessage() + "; so its keys need not be discarded", e);
      }
      return;
    }
    throw new StoreException(
        "node '" + name + "' answers and is intact, so its keys need not be discarded");
  }
}
