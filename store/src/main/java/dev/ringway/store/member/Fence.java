package dev.ringway.store.member;

import dev.ringway.Node;
import dev.ringway.store.StoreException;
import dev.ringway.store.spi.Shard;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Ends the epochs before a state. Waiting for the members is a courtesy that spares their
 * operations an error; it is the shards that turn the rest away.
 */
public final class Fence {
  private static final Duration POLL = Duration.ofMillis(1);

  private static final int FORMER_TRIES = 2;

  private final Member member;

  public Fence(Member member) {
    this.member = member;
  }

  /** Waits at most one lease for all members to reach a state, and returns those that have not. */
  public Set<String> awaitMembers(ClusterState state) {
    return awaitMembers(state, Set.of(), member.options().lease());
  }

  /** Waits for all members but the excused to reach a state, and returns those that have not. */
  public Set<String> awaitMembers(ClusterState state, Set<String> excused, Duration limit) {
    long start = System.nanoTime();
    while (true) {
      Set<String> behind = new HashSet<>();
      member
          .registry()
          .members()
          .forEach(
              (id, reached) -> {
                if (reached < state.epoch() && !excused.contains(id)) {
                  behind.add(id);
                }
              });
      long waited = System.nanoTime() - start;
      if (behind.isEmpty() || waited > limit.toNanos()) {
        return behind;
      }
      Workers.pause(POLL.plusNanos(waited / 20));
    }
  }

  /** Makes these nodes' shards turn away every operation of an epoch before this state. */
  public void raise(ClusterState state, Collection<Node> nodes) {
    member.workers().forEach(nodes, node -> member.shards().of(state, node).fence(state.epoch()));
  }

  /** Has the shards clear away what pulling may leave behind. */
  public void settle(ClusterState state) {
    Map<String, Shard> peers = new HashMap<>();
    state.holders().forEach(node -> peers.put(node.name(), member.shards().of(state, node)));
    member.workers().forEach(peers.values(), shard -> shard.settle(peers));
  }

  /**
   * Takes a change from its prepare phase to its pull phase. Any member may do this, and several at
   * once, so operations are not held for good when the rebalancer dies here.
   */
  public void completePrepare(ClusterState state) {
    awaitMembers(state);
    raise(state, state.holders());
    if (state.running().started()) {
      settle(state);
    }
    member.publish(state.epoch(), same -> same.next(Phase.PULL));
  }

  /**
   * Raises the fence that a change of address owes, and records that. Any member may do this too.
   *
   * @param gone nodes whose present shards are not to be asked
   */
  public void completeRelocation(ClusterState state, Set<String> gone, Consumer<String> warnings) {
    awaitMembers(state);
    try (Shards former = member.newShards()) {
      member
          .workers()
          .forEach(
              state.unfenced().stream().filter(node -> node.address().isPresent()).toList(),
              node -> fenceFormer(former.of(state, node), state.epoch(), warnings));
    }
    List<String> names = state.unfenced().stream().map(Node::name).toList();
    raise(
        state,
        state.holders().stream()
            .filter(node -> names.contains(node.name()) && !gone.contains(node.name()))
            .filter(node -> !state.discarded(node.name()))
            .toList());
    member.publish(state.epoch(), ClusterState::fenced);
  }

  /** After a failover the former server is most likely dead, so it must not hold anything up. */
  private static void fenceFormer(Shard shard, long epoch, Consumer<String> warnings) {
    for (int tries = 1; ; tries++) {
      try {
        shard.fence(epoch);
        return;
      } catch (StoreException e) {
        if (tries == FORMER_TRIES) {
          warnings.accept(
              "the old server was not fenced, so keep it from taking writes: " + e.getMessage());
          return;
        }
      }
    }
  }
}
