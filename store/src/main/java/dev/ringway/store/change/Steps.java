package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Fence;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Keys;
import dev.ringway.store.spi.Shard;

/**
 * Takes a published change to its end. Each step can be repeated and ends in one compare-and-set,
 * and the next is chosen from the stored state alone, so a first run and a resumed one are the
 * same.
 */
final class Steps {
  private final Member member;
  private final Run run;
  private final Fence fence;

  Steps(Member member, Run run) {
    this.member = member;
    this.run = run;
    this.fence = new Fence(member);
  }

  /** Returns when the cluster is stable, or throws. */
  void complete() {
    boolean finishing = false;
    while (true) {
      ClusterState state = member.refresh();
      if (!run.owns(state)) {
        if (finishing) {
          return;
        }
        throw new StoreException("another run has taken the change over");
      }
      Step step = state.running().step();
      // Stopping in the prepare step would leave operations held.
      if (step != Step.PREPARE) {
        run.checkpoint();
      }
      run.report(step, 0);
      switch (step) {
        case CHECK -> announce(state);
        case PREPARE -> fence.completePrepare(state);
        case MOVE -> move(state);
        case FINISH -> finish(state);
      }
      finishing = step == Step.FINISH;
    }
  }

  /** Does all that is slow before any operation is held: new shards, and waiting out the dead. */
  private void announce(ClusterState state) {
    if (!run.counted()) {
      new Check(member, state, run).all();
    }
    for (Node node : state.running().target().nodes()) {
      Shard shard = member.shards().of(state, node);
      if (state.placement().node(node.name()).isEmpty()) {
        shard.claim(state.epoch());
      }
      shard.requireIntact();
    }
    fence.awaitMembers(state);
    run.checkpoint();
    advance(state, Step.PREPARE);
  }

  private void move(ClusterState state) {
    if (!run.counted()) {
      new Check(member, state, run).count();
    }
    new Sweep(member, state, run).all();
    fence.settle(state);
    advance(state, Step.FINISH);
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
      member.shards().of(state, node).release(state.epoch());
      long left = member.shards().dispose(state, node);
      if (left > 0 && state.running().started()) {
        run.warn(
            "node '%s' has left, and still holds %s: did something write to it directly?"
                .formatted(node.name(), Keys.count(left, "stray")));
      }
    } catch (StoreException e) {
      // A shard that never received a key needs no fence, and must not block an abort.
      if (state.running().started()) {
        throw e;
      }
      run.warn("could not let go of a shard that holds no keys: " + e.getMessage());
    }
  }

  private void advance(ClusterState state, Step step) {
    member.publish(state.epoch(), same -> same.next(same.running().at(step)));
  }
}
