package dev.ringway.store.member;

import dev.ringway.Node;
import dev.ringway.store.Step;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A member's background thread: follows the state, renews the lease, acknowledges epochs, keeps the
 * shards marked, and steps in for a rebalancer that has died where others would suffer.
 */
final class Watcher {
  private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);

  /** A healthy rebalancer has moved on by then, or has shown that it is alive. */
  private static final Duration PATIENCE = Duration.ofMillis(500);

  private static final Duration MARKER_INTERVAL = Duration.ofSeconds(1);

  private final Member member;
  private final Semaphore signals = new Semaphore(0);
  private final Thread thread = new Thread(this::run, "ringway-watcher");
  private final Set<String> marking = ConcurrentHashMap.newKeySet();
  private volatile boolean stopped;
  private volatile long lamentedEpoch;

  private long epoch;
  private long beat;
  private long heardAt;
  private long markedAt = System.nanoTime();
  private long tidiedEpoch;
  private boolean failing;
  private CompletableFuture<?> help = CompletableFuture.completedFuture(null);

  Watcher(Member member) {
    this.member = member;
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void wake() {
    signals.release();
  }

  void stop() {
    stopped = true;
    wake();
  }

  private void run() {
    long renewal = Math.min(1000, member.options().lease().toMillis() / 5);
    while (!stopped) {
      try {
        follow();
        failing = false;
      } catch (RuntimeException e) {
        if (!failing && !stopped) {
          LOG.warn("Cannot follow the registry; serving epoch {}: {}", epoch, e.getMessage());
        }
        failing = true;
      }
      try {
        if (signals.tryAcquire(pressing(member.state()) ? 50 : renewal, TimeUnit.MILLISECONDS)) {
          signals.drainPermits();
        }
      } catch (InterruptedException e) {
        return;
      }
    }
  }

  private void follow() {
    ClusterState state = member.refresh();
    long reached = member.reached();
    member.registry().acknowledge(reached);
    long now = System.nanoTime();
    if (state.epoch() != epoch || Member.beat(state) != beat) {
      epoch = state.epoch();
      beat = Member.beat(state);
      heardAt = now;
    }
    // Going back to copying asks no shard, so it need not wait for help that is stuck on one.
    if (now - heardAt > PATIENCE.toNanos() && state.at(Phase.SWITCH)) {
      member.publish(epoch, same -> same.next(same.running().at(Phase.COPY).braked(Brake.OFF)));
    } else if (now - heardAt > PATIENCE.toNanos() && pressing(state) && help.isDone()) {
      heardAt = now;
      help = CompletableFuture.runAsync(() -> help(state), member.workers());
    }
    if (reached == epoch && tidiedEpoch != epoch) {
      tidiedEpoch = epoch;
      member.shards().retainIfLatest(state);
    }
    if (now - markedAt > MARKER_INTERVAL.toNanos()
        && !(member.registry() instanceof FixedRegistry)) {
      markedAt = now;
      state.holders().stream()
          .filter(node -> node.address().isPresent() && marking.add(node.name()))
          .forEach(node -> member.workers().execute(() -> keepMarked(state, node)));
    }
  }

  private static boolean pressing(ClusterState state) {
    return state.at(Step.PREPARE) || !state.unfenced().isEmpty();
  }

  private void help(ClusterState state) {
    try {
      if (state.unfenced().isEmpty()) {
        new Fence(member).completePrepare(state);
      } else {
        new Fence(member).completeRelocation(state, Set.of(), LOG::warn);
      }
    } catch (RuntimeException e) {
      if (lamentedEpoch != state.epoch() && member.state().epoch() == state.epoch() && !stopped) {
        lamentedEpoch = state.epoch();
        LOG.warn("Cannot raise the fence of epoch {}: {}", state.epoch(), e.getMessage());
      }
    }
  }

  private void keepMarked(ClusterState state, Node node) {
    try {
      member.shards().of(state, node).keepMarked(state.epoch());
    } catch (RuntimeException e) {
      // Operations on a shard that is down say so; nothing depends on its marker meanwhile.
      LOG.debug("Cannot look after the marker of node '{}': {}", node.name(), e.getMessage());
    } finally {
      marking.remove(node.name());
    }
  }
}
