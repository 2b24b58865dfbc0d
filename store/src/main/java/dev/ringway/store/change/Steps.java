package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Fence;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Phase;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.text.KeyText;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Takes a published change to its end. Each phase can be repeated and ends in one compare-and-set,
 * and the next is chosen from the stored state alone, so a first run and a resumed one are the
 * same.
 */
final class Steps {
  private static final int MAX_COPY_ATTEMPTS = 10;

  private final Member member;
  private final Run run;
  private final Fence fence;
  private final Patience patience;
  private final RollCall rollCall;

  /** What this run's successful attempt copied, by source. */
  private final Map<String, KeyLog> copied = new ConcurrentHashMap<>();

  /** Whether this run has seen that the nodes that stay hold no copies, and has made none since. */
  private boolean pristine;

  private long attemptEpoch;
  private int attempts;

  Steps(Member member, Run run) {
    this.member = member;
    this.run = run;
    this.fence = new Fence(member);
    this.patience = new Patience(member, run);
    this.rollCall = new RollCall(member, run);
  }

  /** Returns when the cluster is stable, or throws. */
  void complete() {
    try {
      for (boolean finishing = false; ; ) {
        ClusterState state = member.refresh();
        if (finishing && !run.owns(state)) {
          return;
        }
        Phase phase = run.owned(state).running().phase();
        // Stopping in the prepare phase would leave operations held.
        if (phase != Phase.PREPARE) {
          run.checkpoint();
        }
        finishing = phase == Phase.FINISH && state.unfenced().isEmpty();
        take(phase, state);
      }
    } finally {
      forgetCopies();
    }
  }

  private void take(Phase phase, ClusterState state) {
    if (!state.unfenced().isEmpty()) {
      fence.completeRelocation(state, Set.of(), run::warn);
      return;
    }
    run.report(phase.step(), 0);
    switch (phase) {
      case CHECK -> announce(state);
      case PREPARE -> fence.completePrepare(state);
      case PULL -> pull(state);
      case COPY, SWITCH -> copy(state);
      case CLEAR -> clear(state);
      case FINISH -> finish(state);
    }
  }

  /** Does all that is slow before any operation is held: new shards, and waiting out the dead. */
  private void announce(ClusterState state) {
    if (!run.counted()) {
      new Check(member, state, run).all(true);
    }
    member.workers().forEach(Joiners.of(state), node -> shard(state, node).claim(state.epoch()));
    member
        .workers()
        .forEach(state.running().target().nodes(), node -> shard(state, node).requireIntact());
    fence.awaitMembers(state);
    Joiners.setUp(member, state, run);
    run.checkpoint();
    pristine = true;
    advance(state, run.copies() ? Phase.COPY : Phase.PREPARE);
  }

  private void pull(ClusterState state) {
    if (!run.counted()) {
      new Check(member, state, run).count();
    }
    // An SQL server keeps its rows through a restart, and its address lists its replicas.
    boolean volatileKeys =
        run.trade(state).senders().stream()
            .limit(1)
            .anyMatch(node -> patience.get(shard(state, node)::tracking) != Shard.Tracking.NONE);
    if (volatileKeys) {
      patience.persist(() -> rollCall.take(state));
    }
    new Sweep(member, state, run).all();
    fence.settle(state);
    // Under a new primary, the step is taken again.
    if (patience.get(() -> rollCall.repeat(state))) {
      advance(state, Phase.FINISH);
    }
  }

  private void copy(ClusterState state) {
    if (state.epoch() == attemptEpoch || state.at(Phase.SWITCH)) {
      // Only a fence of a later epoch ends the connections that the last attempt gave up.
      member.publish(state.epoch(), same -> same.next(same.running().runBy(run.name())));
      return;
    }
    attemptEpoch = state.epoch();
    boolean first = pristine;
    pristine = false;
    forgetCopies();
    run.startCounting();
    try (CopyAttempt attempt = new CopyAttempt(member, state, run, rollCall)) {
      if (!run.counted()) {
        new Check(member, state, run).count();
      }
      // A new node may have been out of reach when an earlier change was aborted.
      attempt.open(node -> !first || state.placement().node(node.name()).isEmpty(), copied);
      attempts++;
      patience.progressed();
      attempt.complete();
    } catch (StoreException e) {
      forgetCopies();
      if (attempts >= MAX_COPY_ATTEMPTS) {
        throw e;
      }
      patience.endure(e);
    }
  }

  private void clear(ClusterState state) {
    Set<String> gone = new Clearing(member, state, run, copied).all();
    member.publish(
        state.epoch(),
        same -> same.next(same.running().to(same.running().target(), gone).at(Phase.FINISH)));
  }

  private void finish(ClusterState state) {
    Placement target = state.running().target();
    fence.awaitMembers(state);
    if (state.running().started()) {
      fence.raise(state, target.nodes());
    }
    for (Node node : state.placement().nodes()) {
      if (target.node(node.name()).isEmpty() && !state.discarded(node.name())) {
        release(state, node);
      }
    }
    member.publish(state.epoch(), ClusterState::completed);
  }

  private void release(ClusterState state, Node node) {
    try {
      shard(state, node).release(state.epoch());
      long left = member.shards().dispose(state, node);
      if (left > 0 && state.running().started()) {
        run.warn(
            "node '%s' has left, and still holds %s: did something write to it directly?"
                .formatted(node.name(), KeyText.count(left, "stray")));
      }
    } catch (StoreException e) {
      // A shard that never owned a key needs no fence, and must not block an abort.
      if (state.running().started()) {
        throw e;
      }
      run.warn("could not let go of a shard that holds no keys: " + e.getMessage());
    }
  }

  private Shard shard(ClusterState state, Node node) {
    return member.shards().of(state, node);
  }

  private void advance(ClusterState state, Phase phase) {
    member.publish(state.epoch(), same -> same.next(phase));
  }

  private void forgetCopies() {
    copied.values().forEach(KeyLog::close);
    copied.clear();
  }
}
