package dev.ringway.faults;

import dev.ringway.store.StoreOptions;
import java.time.Duration;

/** How long a process waits for others. */
public enum Timing {
  /** Short, so that faults which outlast a lease or a timeout are soon over. */
  BRISK,
  /** As users have it. */
  DEFAULT;

  public StoreOptions options() {
    StoreOptions defaults = StoreOptions.defaults();
    return this == DEFAULT
        ? defaults
        : defaults.withLease(Duration.ofMillis(1500)).withTimeout(Duration.ofSeconds(3));
  }
}
