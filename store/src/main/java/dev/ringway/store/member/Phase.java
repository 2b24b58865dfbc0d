package dev.ringway.store.member;

import dev.ringway.store.Step;

/**
 * Where a change stands. Between {@link #CHECK} and {@link #FINISH} it takes one of two ways:
 * prepare and pull, or copy, switch and clear.
 */
public enum Phase {
  /** The target is announced, and all operations run as before. */
  CHECK(Step.CHECK),
  /** Operations on moving keys wait until the old owners are fenced. */
  PREPARE(Step.PREPARE),
  /** An operation on a moving key first pulls it to its new owner. */
  PULL(Step.MOVE),
  /** Operations run on the old owners, while the new ones receive copies that nobody sees. */
  COPY(Step.MOVE),
  /** Operations on moving keys wait until the copies are exact. */
  SWITCH(Step.PREPARE),
  /** Operations run on the new owners, while the old ones drop what nobody sees any more. */
  CLEAR(Step.MOVE),
  /** The shards that leave are let go. */
  FINISH(Step.FINISH);

  private final Step step;

  Phase(Step step) {
    this.step = step;
  }

  /** Returns what users see of this phase. */
  public Step step() {
    return step;
  }
}
