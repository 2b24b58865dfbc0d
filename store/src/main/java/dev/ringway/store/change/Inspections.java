package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Shards;
import dev.ringway.store.member.Workers;
import dev.ringway.store.spi.Inspection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Nodes whose shards answer, are distinct, are of one kind, and belong to nobody else. */
final class Inspections {
  private final Map<String, Inspection> inspections = new ConcurrentHashMap<>();

  private Inspections() {}

  /** Inspects the nodes' shards, and throws if they cannot form a cluster. */
  static Inspections inspect(ClusterState state, List<Node> nodes, Shards shards, Workers workers) {
    Inspections inspected = new Inspections();
    workers.forEach(
        nodes, node -> inspected.inspections.put(node.name(), shards.of(state, node).inspect()));
    Map<String, Node> servers = new HashMap<>();
    Node first = nodes.get(0);
    for (Node node : nodes) {
      Inspection inspection = inspected.of(node);
      Node twin = servers.put(inspection.identity(), node);
      if (twin != null) {
        throw new StoreException(
            "nodes '%s' and '%s' are the same server: list each server once"
                .formatted(twin.name(), node.name()));
      }
      if (!inspection.kind().equals(inspected.of(first).kind())) {
        throw new StoreException(
            "node '%s' is %s and node '%s' is %s, and keys cannot move between those kinds of shard"
                    .formatted(
                        first.name(), inspected.of(first).kind(), node.name(), inspection.kind())
                + ": use dump and load");
      }
    }
    for (Node node : nodes) {
      inspected.of(node).marker().ifPresent(shards.context(state, node)::requireOwn);
    }
    return inspected;
  }

  Inspection of(Node node) {
    return Objects.requireNonNull(inspections.get(node.name()));
  }
}
