package dev.ringway.testing;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Bounded waiting. */
public final class Await {
  private static final Duration LIMIT = Duration.ofSeconds(90);

  private Await() {}

  /** Polls until the condition holds, and throws if it does not within a generous limit. */
  public static void until(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > LIMIT.toNanos()) {
        throw new IllegalStateException("gave up waiting until " + what);
      }
      pause(Duration.ofMillis(10));
    }
  }

  /** Sleeps. */
  public static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
