package dev.ringway.store;

import java.time.Duration;

/** A member's timing. Immutable. */
public final class StoreOptions {
  private static final Duration SHORTEST = Duration.ofMillis(100);
  private static final Duration LONGEST = Duration.ofHours(1);

  private final Duration lease;
  private final Duration timeout;

  private StoreOptions(Duration lease, Duration timeout) {
    this.lease = checked("lease", lease);
    this.timeout = checked("timeout", timeout);
  }

  /** {@return a lease of 5 seconds and a timeout of 10} */
  public static StoreOptions defaults() {
    return new StoreOptions(Duration.ofSeconds(5), Duration.ofSeconds(10));
  }

  /**
   * {@return these options with another lease}
   *
   * @param lease how long a change waits for a silent member before fencing it out; from 100 ms to
   *     an hour. No promise depends on it.
   */
  public StoreOptions withLease(Duration lease) {
    return new StoreOptions(lease, timeout);
  }

  /**
   * {@return these options with another timeout}
   *
   * @param timeout how long to wait for a shard or the registry; from 100 ms to an hour
   */
  public StoreOptions withTimeout(Duration timeout) {
    return new StoreOptions(lease, timeout);
  }

  /** {@return the lease} */
  public Duration lease() {
    return lease;
  }

  /** {@return the timeout} */
  public Duration timeout() {
    return timeout;
  }

  private static Duration checked(String name, Duration value) {
    if (value.compareTo(SHORTEST) < 0 || value.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(
          "the " + name + " must be from 100 ms to an hour, not " + value);
    }
    return value;
  }
}
