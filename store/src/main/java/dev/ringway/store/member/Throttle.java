package dev.ringway.store.member;

import dev.ringway.Placement;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Applies the latest {@link Brake} to one member's writes, until it lapses. Thread-safe. */
final class Throttle {
  private static final long LAPSE_NANOS = Duration.ofMillis(600).toNanos();
  private static final long ASK_AGAIN_NANOS = Duration.ofMillis(5).toNanos();

  private record Applied(Brake brake, Placement placement, long lapsesAt) {}

  private final AtomicLong nextWriteAt = new AtomicLong(System.nanoTime());
  private volatile @Nullable Applied applied;

  /** Takes up the brake of a state that is newer than all before it. */
  void follow(ClusterState state) {
    Brake brake = state.change() == null ? Brake.OFF : state.running().brake();
    applied =
        brake.engaged()
            ? new Applied(brake, state.placement(), System.nanoTime() + LAPSE_NANOS)
            : null;
  }

  boolean engaged() {
    Applied now = applied;
    return now != null && System.nanoTime() - now.lapsesAt() < 0;
  }

  /**
   * Returns 0 if a write to this moving key may go now, or how long to wait before asking again.
   */
  long pause(byte[] bytes, int offset, int length) {
    Applied current = applied;
    if (current == null) {
      return 0;
    }
    Brake brake = current.brake();
    byte[] key = Arrays.copyOfRange(bytes, offset, offset + length);
    if (brake.writesPerSecond() == 0
        || brake.heldTags().contains(Brake.tag(current.placement(), key))) {
      return ASK_AGAIN_NANOS;
    }
    return brake.writesPerSecond() == Brake.UNLIMITED ? 0 : takeTurn(brake.writesPerSecond());
  }

  /** Turns that went unused during one pause can still be taken, since writers come in bursts. */
  private long takeTurn(int perSecond) {
    long now = System.nanoTime();
    while (true) {
      long due = nextWriteAt.get();
      if (due - now > 0) {
        return ASK_AGAIN_NANOS;
      }
      long from = now - Math.min(now - due, 2 * ASK_AGAIN_NANOS);
      if (nextWriteAt.compareAndSet(due, from + 1_000_000_000L / perSecond)) {
        return 0;
      }
    }
  }
}
