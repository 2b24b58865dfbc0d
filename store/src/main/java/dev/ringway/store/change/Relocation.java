package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.ClusterState.Change;
import dev.ringway.store.member.Fence;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Shards;
import dev.ringway.store.spi.Inspection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gives nodes other shards without moving a key: a promoted replica, which carries the node's
 * marker, or an empty shard in place of one whose keys are discarded.
 */
final class Relocation {
  private final Member member;
  private final ClusterState state;
  private final Run run;
  private final Map<String, Node> relocated = new HashMap<>();

  /** Finds the nodes of the wanted placement that are not where the state has them. */
  Relocation(Member member, ClusterState state, Placement wanted, Run run) {
    this.member = member;
    this.state = state;
    this.run = run;
    Map<String, Node> known = state.nodes();
    for (Node node : wanted.nodes()) {
      Node old = known.get(node.name());
      if (old == null) {
        continue;
      }
      Node next = node.address().isPresent() ? node : old;
      if (!next.address().equals(old.address()) || replaced(node)) {
        relocated.put(node.name(), next);
      }
    }
  }

  boolean isEmpty() {
    return relocated.isEmpty();
  }

  /** Checks the new shards, and returns the state that has them. */
  ClusterState check() {
    ClusterState next = successor();
    try (Shards shards = member.newShards()) {
      List<Node> nodes = List.copyOf(relocated.values());
      Roster roster = Roster.inspect(next, nodes, shards, member.workers());
      for (Node node : nodes) {
        Inspection found = roster.of(node);
        if (found.marker().isEmpty() && !replaced(node)) {
          throw shards
              .context(next, node)
              .failure(
                  "does not hold that node's data. To move the keys there, add it under a new name"
                      + " and remove this node; if they are gone for good, discard them");
        }
        if (replaced(node) && found.exists() && shards.of(next, node).count() > 0) {
          throw shards.context(next, node).failure("must be empty to take a lost shard's place");
        }
      }
    }
    return next;
  }

  /** Publishes the checked state. */
  void apply(ClusterState next) {
    List<Node> nodes = List.copyOf(relocated.values());
    try (Shards shards = member.newShards()) {
      nodes.stream().filter(this::replaced).forEach(n -> shards.of(next, n).claim(state.epoch()));
      if (member.publish(state.epoch(), same -> next).isEmpty()) {
        throw new StoreException("the cluster changed meanwhile: try again");
      }
      Fence fence = new Fence(member);
      fence.awaitMembers(next);
      fence.raise(next, nodes);
      for (Node old : state.nodes().values()) {
        if (relocated.containsKey(old.name()) && !replaced(old)) {
          try {
            shards.of(state, old).fence(next.epoch());
          } catch (StoreException e) {
            run.warn(
                "the old server was not fenced, so keep it from taking writes: " + e.getMessage());
          }
        }
      }
    }
  }

  private ClusterState successor() {
    Map<String, String> files = new HashMap<>(state.files());
    for (Node node : relocated.values()) {
      files.remove(node.name());
      if (node.address().isEmpty()) {
        files.put(node.name(), Shards.newFileName(node));
      }
    }
    Change change = state.change();
    if (change != null) {
      Set<String> discarded = new HashSet<>(change.discarded());
      discarded.removeIf(
          name -> relocated.containsKey(name) && run.options().discarded().contains(name));
      change = change.to(Proposal.withAddressesOf(relocated, change.target()), discarded);
    }
    Placement placement = Proposal.withAddressesOf(relocated, state.placement());
    return new ClusterState(state.id(), state.epoch() + 1, placement, Map.copyOf(files), change);
  }

  private boolean replaced(Node node) {
    return run.options().discarded().contains(node.name());
  }
}
