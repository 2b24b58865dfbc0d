package dev.ringway.proxy.route;

import org.jspecify.annotations.Nullable;

/** A request cannot be sent, and has not been run. */
public final class Unroutable extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean heldTooLong;

  Unroutable(String problem, boolean heldTooLong) {
    super(problem, null, false, false);
    this.heldTooLong = heldTooLong;
  }

  static @Nullable Unroutable of(@Nullable String problem) {
    return problem == null ? null : new Unroutable(problem, false);
  }

  /** Returns whether a change is in the way, rather than a shard that failed. */
  public boolean heldTooLong() {
    return heldTooLong;
  }
}
