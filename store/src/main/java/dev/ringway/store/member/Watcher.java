package dev.ringway.store.member;

import dev.ringway.store.Step;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A member's background thread: follows the state, renews the lease and acknowledges epochs. */
final class Watcher {
  private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);

  /** A healthy prepare step is long over by then, so its rebalancer may be dead. */
  private static final Duration PATIENCE = Duration.ofMillis(500);

  private final Member member;
  private final Semaphore signals = new Semaphore(0);
  private final Thread thread = new Thread(this::run, "ringway-watcher");
  private volatile boolean stopped;

  private long epoch;
  private long epochSeenAt;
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
    long beat = Math.min(1000, member.options().lease().toMillis() / 5);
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
        if (signals.tryAcquire(
            member.state().at(Step.PREPARE) ? 50 : beat, TimeUnit.MILLISECONDS)) {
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
    if (state.epoch() != epoch) {
      epoch = state.epoch();
      epochSeenAt = System.nanoTime();
    }
    if (state.at(Step.PREPARE)
        && System.nanoTime() - epochSeenAt > PATIENCE.toNanos()
        && help.isDone()) {
      epochSeenAt = System.nanoTime();
      help = CompletableFuture.runAsync(() -> help(state), member.workers());
    }
    if (reached == epoch && tidiedEpoch != epoch) {
      tidiedEpoch = epoch;
      member.shards().retainIfLatest(state);
    }
  }

  private void help(ClusterState state) {
    try {
      new Fence(member).completePrepare(state);
    } catch (RuntimeException e) {
      LOG.warn("Cannot complete the prepare step of epoch {}: {}", state.epoch(), e.getMessage());
    }
  }
}
