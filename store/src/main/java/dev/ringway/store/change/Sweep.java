package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.store.Step;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Shard;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The pull phase: lists each source, and hands its moving keys over. One whole listing leaves none
 * behind: the fence lets no moving key onto a source, a listing misses no key that stays, and a
 * batch counts only when its keys are known to be gone. A listing that fails starts over.
 */
final class Sweep {
  private static final int SOURCES_AT_ONCE = 4;

  private final Member member;
  private final ClusterState state;
  private final Run run;
  private final Patience patience;

  Sweep(Member member, ClusterState state, Run run) {
    this.member = member;
    this.state = state;
    this.run = run;
    this.patience = new Patience(member, run);
  }

  /** Returns when no moving key is left on any source, or throws. */
  void all() {
    member.workers().forEach(run.trade(state).senders(), SOURCES_AT_ONCE, this::drain);
    run.checkpoint();
  }

  private void drain(Node source) {
    try {
      patience.persist(() -> pass(source));
    } catch (RuntimeException | Error e) {
      run.fail();
      throw e;
    }
  }

  private void pass(Node source) {
    Predicate<byte[]> leaving = Trade.leaving(source, state.placement(), state.routing());
    Map<Node, List<byte[]>> batches = new HashMap<>();
    Shard.Cursor cursor = null;
    do {
      Shard.Page<byte[]> page =
          member.shards().of(run.owned(member.state()), current(source)).keys(cursor);
      for (byte[] key : page.items()) {
        if (leaving.test(key)) {
          Node owner = state.routing().locate(key);
          List<byte[]> batch = batches.computeIfAbsent(owner, node -> new ArrayList<>());
          batch.add(key);
          if (batch.size() >= run.batchSize()) {
            send(source, owner, batch);
          }
        }
      }
      cursor = page.next();
    } while (cursor != null && !run.stopping());
    batches.forEach((owner, batch) -> send(source, owner, batch));
  }

  private void send(Node source, Node owner, List<byte[]> batch) {
    run.nap(run.reserve(batch.size()));
    if (!batch.isEmpty() && !run.stopping()) {
      int moved =
          member.inView(
              view -> {
                run.owned(view.state());
                return view.shard(current(source))
                    .handOver(view.epoch(), view.shard(current(owner)), batch);
              });
      patience.progressed();
      run.report(Step.MOVE, moved);
    }
    batch.clear();
  }

  /** Returns the node with its present address, which a failover may have changed. */
  private Node current(Node node) {
    ClusterState now = run.owned(member.state());
    return now.placement()
        .node(node.name())
        .or(() -> now.routing().node(node.name()))
        .orElseThrow();
  }
}
