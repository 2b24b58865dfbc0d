package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Shards;
import dev.ringway.store.member.StateFormat;
import dev.ringway.store.member.Workers;
import dev.ringway.store.spi.Registry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Creates a cluster. Its state is stored last, so a cluster that can be opened is whole. */
public final class Founding {
  private static final long FIRST_EPOCH = 1;

  private Founding() {}

  public static void create(Backends backends, Placement placement) {
    Proposal.requireStorable(placement);
    Map<String, String> files = Proposal.withFilesFor(placement, Map.of());
    ClusterState state =
        new ClusterState(UUID.randomUUID().toString(), FIRST_EPOCH, placement, files, null);
    StoreException taken =
        new StoreException("there is already a cluster at " + backends.location());
    try (Registry registry = backends.registry().get();
        Shards shards = new Shards(backends, "founder", () -> FIRST_EPOCH, () -> FIRST_EPOCH);
        Workers workers = new Workers()) {
      if (registry.read().isPresent()) {
        throw taken;
      }
      Roster.inspect(state, placement.nodes(), shards, workers);
      List<Node> claimed = new ArrayList<>();
      try {
        for (Node node : placement.nodes()) {
          shards.of(state, node).claim(FIRST_EPOCH);
          claimed.add(node);
        }
        String text = new StateFormat(backends.location()).write(state);
        // A registry that retried its own successful write reports the state as taken.
        if (!registry.create(text) && !registry.read().orElseThrow().text().equals(text)) {
          throw taken;
        }
      } catch (RuntimeException e) {
        claimed.forEach(node -> undo(state, node, shards, e));
        throw e;
      }
    }
  }

  private static void undo(ClusterState state, Node node, Shards shards, RuntimeException failure) {
    try {
      shards.of(state, node).release(FIRST_EPOCH);
      shards.dispose(state, node);
    } catch (StoreException e) {
      failure.addSuppressed(e);
    }
  }
}
