package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.ClusterState.Change;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Shards;
import dev.ringway.store.spi.Inspection;
import dev.ringway.store.spi.Shard;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Gives nodes other shards without moving a key: a promoted replica, or an empty shard in place of
 * one whose keys are discarded.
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
      Inspections inspected = Inspections.inspect(next, nodes, shards, member.workers());
      for (Node node : nodes) {
        Inspection found = inspected.of(node);
        Shard shard = shards.of(next, node);
        if (!shard.suitsOlderMembers()) {
          member.requireNoOlderMember();
        }
        if (found.marker().isEmpty() && !replaced(node) && !recognises(node, shard)) {
          throw shards
              .context(next, node)
              .failure(
                  "does not hold that node's data. To move the keys there, add it under a new name"
                      + " and remove this node; if they are gone for good, discard them");
        }
        if (replaced(node) && found.exists() && shard.count() > 0) {
          throw shards
              .context(next, node)
              .failure(
                  "must be empty to take a lost shard's place. If it is that shard's replica,"
                      + " there is nothing to discard");
        }
      }
    }
    return next;
  }

  /** Publishes the checked state, which records that a fence is owed. */
  void publish(ClusterState next) {
    try (Shards shards = member.newShards()) {
      relocated.values().stream()
          .filter(this::replaced)
          .forEach(node -> shards.of(next, node).claim(state.epoch()));
    }
    if (member.publish(state.epoch(), same -> next).isEmpty() && !landed(next)) {
      throw new StoreException("the cluster changed meanwhile: try again");
    }
  }

  /** A write whose reply was lost may have been followed by others before this member looked. */
  private boolean landed(ClusterState next) {
    ClusterState now = member.refresh();
    return relocated.keySet().stream()
        .allMatch(
            name ->
                Objects.equals(now.nodes().get(name), next.nodes().get(name))
                    && Objects.equals(now.files().get(name), next.files().get(name))
                    && now.unfenced().isEmpty());
  }

  /** A cache may have evicted its marker, but its keys still tell whose shard it is. */
  private boolean recognises(Node node, Shard shard) {
    try {
      shard.requireIntact();
      if (shard.count() == 0) {
        Node former = Objects.requireNonNull(state.nodes().get(node.name()));
        return member.shards().of(state, former).count() == 0;
      }
    } catch (StoreException e) {
      return false;
    }
    Shard.Page<byte[]> page = shard.keys(null);
    while (page.items().isEmpty() && page.next() != null) {
      page = shard.keys(page.next());
    }
    Placement target = state.change() == null ? state.placement() : state.running().target();
    long own =
        page.items().stream()
            .filter(
                key ->
                    state.placement().locate(key).name().equals(node.name())
                        || target.locate(key).name().equals(node.name()))
            .count();
    return own >= 0.9 * page.items().size();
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
    List<Node> unfenced = new ArrayList<>(state.unfenced());
    for (Node former : state.nodes().values()) {
      if (relocated.containsKey(former.name())) {
        Node bare = Node.of(former.name());
        unfenced.add(
            replaced(former) ? bare : former.address().map(bare::withAddress).orElse(bare));
      }
    }
    return new ClusterState(
        state.id(), state.epoch() + 1, placement, Map.copyOf(files), change, List.copyOf(unfenced));
  }

  private boolean replaced(Node node) {
    return run.options().discarded().contains(node.name());
  }
}
