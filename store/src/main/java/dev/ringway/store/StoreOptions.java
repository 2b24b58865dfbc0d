package dev.ringway.store;

import java.time.Duration;
import java.util.Objects;

/** A member's timing, and where it reads from. Immutable. */
public final class StoreOptions {
  private static final Duration SHORTEST = Duration.ofMillis(100);
  private static final Duration LONGEST = Duration.ofHours(1);

  private final Duration lease;
  private final Duration timeout;
  private final ReadFrom readFrom;

  private StoreOptions(Duration lease, Duration timeout, ReadFrom readFrom) {
    this.readFrom = Objects.requireNonNull(readFrom);
    this.lease = checked("lease", lease);
    this.timeout = checked("timeout", timeout);
  }

  /** {@return a lease of 5 seconds, a timeout of 10, and reads from primaries} */
  public static StoreOptions defaults() {
    return new StoreOptions(Duration.ofSeconds(5), Duration.ofSeconds(10), ReadFrom.PRIMARY);
  }

  /**
   * {@return these options with another lease}
   *
   * @param lease how long a change waits for a silent member before fencing it out; from 100 ms to
   *     an hour. No promise depends on it.
   */
  public StoreOptions withLease(Duration lease) {
    return new StoreOptions(lease, timeout, readFrom);
  }

  /**
   * {@return these options with another timeout}
   *
   * @param timeout how long to wait for a shard or the registry; from 100 ms to an hour
   */
  public StoreOptions withTimeout(Duration timeout) {
    return new StoreOptions(lease, timeout, readFrom);
  }

  /**
   * {@return these options with another source for reads}
   *
   * @param readFrom where {@code get} and {@code getAll} go on Redis shards. SQL shards and scans
   *     always read from the primary.
   */
  public StoreOptions withReadFrom(ReadFrom readFrom) {
    return new StoreOptions(lease, timeout, readFrom);
  }

  /** {@return where reads go} */
  public ReadFrom readFrom() {
    return readFrom;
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
