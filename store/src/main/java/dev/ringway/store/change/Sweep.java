package dev.ringway.store.change;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Workers;
import dev.ringway.store.spi.Shard;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;

/**
 * The move step: lists each source, and sends its moving keys on. One whole listing leaves none
 * behind: the fence lets no moving key onto a source, a listing misses no key that stays, and a
 * batch counts only when its keys are known to be gone. A listing that fails starts over.
 */
final class Sweep {
  private static final int SOURCES_AT_ONCE = 4;

  private static final Duration NAP = Duration.ofMillis(50);

  private final Member member;
  private final ClusterState state;
  private final Run run;
  private volatile long lastSuccess = System.nanoTime();

  Sweep(Member member, ClusterState state, Run run) {
    this.member = member;
    this.state = state;
    this.run = run;
  }

  /** Returns when no moving key is left on any source, or throws. */
  void all() {
    Movement movement = Movement.between(state.placement(), state.routing());
    Set<String> senders =
        movement.flows().stream().map(Movement.Flow::from).collect(Collectors.toSet());
    List<Node> sources =
        state.placement().nodes().stream()
            .filter(node -> !state.discarded(node.name()))
            .filter(node -> !movement.exact() || senders.contains(node.name()))
            .toList();
    // Two servers that send to each other at the same moment would each wait for the other.
    boolean oneWay = movement.flows().stream().noneMatch(flow -> senders.contains(flow.to()));
    member.workers().forEach(sources, oneWay ? SOURCES_AT_ONCE : 1, this::drain);
    if (run.stopping()) {
      throw new StoreException("interrupted");
    }
  }

  private void drain(Node source) {
    try {
      patiently(source);
    } catch (RuntimeException | Error e) {
      run.fail();
      throw e;
    }
  }

  /** Rides out a restart or a pause of either shard, by starting the pass again. */
  private void patiently(Node source) {
    for (long firstFailure = 0, successSeen = 0; ; ) {
      try {
        pass(source);
        return;
      } catch (StoreException e) {
        if (successSeen != lastSuccess) {
          successSeen = lastSuccess;
          firstFailure = System.nanoTime();
        }
        boolean tooLong = System.nanoTime() - firstFailure > member.options().timeout().toNanos();
        if (tooLong || run.stopping() || !run.owns(member.state())) {
          throw e;
        }
        nap(NAP.multipliedBy(ThreadLocalRandom.current().nextInt(1, 5)));
      }
    }
  }

  private void pass(Node source) {
    Placement before = state.placement();
    Placement after = state.routing();
    Map<Node, List<byte[]>> batches = new HashMap<>();

    Shard.Cursor cursor = null;
    do {
      Shard.Page<byte[]> page =
          member.shards().of(owned(member.state()), current(source)).keys(cursor);
      for (byte[] key : page.items()) {
        Node owner = after.locate(key);
        if (!owner.name().equals(source.name())
            && before.locate(key).name().equals(source.name())) {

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
    nap(run.reserve(batch.size()));
    if (!batch.isEmpty() && !run.stopping()) {
      int moved =
          member.inView(
              view -> {
                owned(view.state());
                return view.shard(current(source))
                    .send(view.epoch(), view.shard(current(owner)), batch);
              });
      lastSuccess = System.nanoTime();
      run.report(Step.MOVE, moved);
    }
    batch.clear();
  }

  /** Returns the node with its present address, which a failover may have changed. */
  private Node current(Node node) {
    ClusterState now = owned(member.state());
    return now.placement()
        .node(node.name())
        .or(() -> now.routing().node(node.name()))
        .orElseThrow();
  }

  private ClusterState owned(ClusterState now) {
    if (!run.owns(now)) {
      throw new StoreException("another run has taken the change over");
    }
    return now;
  }

  private void nap(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (long left = time.toNanos(); left > 0 && !run.stopping(); left = end - System.nanoTime()) {
      Workers.pause(Duration.ofNanos(Math.min(left, NAP.toNanos())));
    }
  }
}
