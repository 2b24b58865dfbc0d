package dev.ringway.store.change;

import dev.ringway.store.StoreException;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.UnfitException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/**
 * Rides out a restart or a pause of a shard: work is tried again until it has failed for a whole
 * timeout with no progress. Thread-safe.
 */
final class Patience {
  private final Member member;
  private final Run run;
  private boolean failing;
  private long failingSince;

  Patience(Member member, Run run) {
    this.member = member;
    this.run = run;
  }

  synchronized void progressed() {
    failing = false;
  }

  /** Repeats work, from its start, until it succeeds or there is no hope. */
  void persist(Runnable work) {
    get(
        () -> {
          work.run();
          return true;
        });
  }

  /** Does the same for work that has a result. */
  <T> T get(Supplier<T> work) {
    while (true) {
      try {
        return work.get();
      } catch (StoreException e) {
        endure(e);
      }
    }
  }

  /** Returns after a short pause if trying again is worthwhile, and throws the failure if not. */
  void endure(StoreException failure) {
    if (failure instanceof UnfitException
        || exhausted()
        || run.stopping()
        || !run.owns(member.state())) {
      throw failure;
    }
    run.nap(Duration.ofMillis(ThreadLocalRandom.current().nextInt(50, 200)));
  }

  private synchronized boolean exhausted() {
    if (!failing) {
      failing = true;
      failingSince = System.nanoTime();
    }
    return System.nanoTime() - failingSince > member.options().timeout().toNanos();
  }
}
