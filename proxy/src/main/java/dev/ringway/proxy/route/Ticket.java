package dev.ringway.proxy.route;

import dev.ringway.proxy.net.Waiter;
import org.jspecify.annotations.Nullable;

/** What a request that has not been sent yet is waiting for, and has learned. */
public final class Ticket {
  private final Waiter waiter;
  private long pulledEpoch;
  private int pacedKeys;
  private @Nullable Unroutable failure;

  public Ticket(Waiter waiter) {
    this.waiter = waiter;
  }

  /** Gets ready for the next request. */
  public void clear() {
    pulledEpoch = 0;
    pacedKeys = 0;
    failure = null;
  }

  /** Begins a wait, which one call of {@link #wake} ends. */
  void park() {
    waiter.suspend();
  }

  /** Ends a wait, with the error for the request if there is no hope. */
  void wake(@Nullable Unroutable hopeless) {
    if (hopeless != null) {
      failure = hopeless;
    }
    waiter.resume();
  }

  /** Returns how many of the request's keys have had their turn to be written. */
  int pacedKeys() {
    return pacedKeys;
  }

  void paceKey() {
    pacedKeys++;
  }

  void requireHope() {
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * Returns true if the request's keys have yet to be pulled in this epoch, as they now will be.
   */
  boolean startPulling(long epoch) {
    boolean first = pulledEpoch != epoch;
    pulledEpoch = epoch;
    return first;
  }
}
