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
import java.util.Optional;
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
      Inspections.inspect(state, placement.nodes(), shards, workers);
      String text = new StateFormat(backends.location()).write(state);
      List<Node> claimed = new ArrayList<>();
      RuntimeException failure = taken;
      try {
        for (Node node : placement.nodes()) {
          // A claim that fails may have been applied too.
          claimed.add(node);
          shards.of(state, node).claim(FIRST_EPOCH);
        }
        if (registry.create(text)) {
          return;
        }
      } catch (RuntimeException e) {
        failure = e;
      }
      if (!founded(registry, backends, state, failure)) {
        for (Node node : claimed) {
          undo(state, node, shards, failure);
        }
        throw failure;
      }
    }
  }

  /** A write that reports failure may have been applied, and then its shards may be in use. */
  private static boolean founded(
      Registry registry, Backends backends, ClusterState state, RuntimeException failure) {
    Optional<Registry.Document> stored;
    try {
      stored = registry.read();
    } catch (StoreException e) {
      throw new StoreException(
          "%s; the cluster at %s may or may not have been created, so its shards stay marked: see status"
              .formatted(e.getMessage(), backends.location()),
          failure);
    }
    return stored.filter(document -> document.text().contains(state.id())).isPresent();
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
