package dev.ringway.store.member;

import dev.ringway.Node;
import dev.ringway.store.Step;
import dev.ringway.store.spi.Shard;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Ends the epochs before a state: waits for the members, then has the shards turn the rest away.
 */
public final class Fence {
  private static final Duration POLL = Duration.ofMillis(2);

  private final Member member;

  public Fence(Member member) {
    this.member = member;
  }

  /** Waits at most one lease for all members to reach a state, and returns those that have. */
  public Set<String> awaitMembers(ClusterState state) {
    long start = System.nanoTime();
    while (true) {
      Map<String, Long> members = member.registry().members();
      Set<String> acknowledged = new HashSet<>(members.keySet());
      acknowledged.removeIf(id -> members.getOrDefault(id, 0L) < state.epoch());
      long waited = System.nanoTime() - start;
      if (acknowledged.size() == members.size() || waited > member.options().lease().toNanos()) {
        return acknowledged;
      }
      Workers.pause(POLL.plusNanos(waited / 20));
    }
  }

  /** Makes these nodes' shards turn away every operation of an epoch before this state. */
  public void raise(ClusterState state, Collection<Node> nodes) {
    member.workers().forEach(nodes, node -> member.shards().of(state, node).fence(state.epoch()));
  }

  /** Makes sure that no batch that timed out can still land. */
  public void settle(ClusterState state) {
    Map<String, Shard> peers = new HashMap<>();
    state.holders().forEach(node -> peers.put(node.name(), member.shards().of(state, node)));
    member.workers().forEach(peers.values(), shard -> shard.settle(peers));
  }

  /**
   * Takes a change from its prepare step to its move step. Any member may do this, and several at
   * once, so operations are not held for good when the rebalancer dies here.
   */
  public void completePrepare(ClusterState state) {
    awaitMembers(state);
    raise(state, state.holders());
    if (state.running().started()) {
      settle(state);
    }
    member.publish(state.epoch(), same -> same.next(same.running().at(Step.MOVE)));
  }
}
