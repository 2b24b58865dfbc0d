package dev.ringway.store;

/** The steps of a change, in order. */
public enum Step {
  /** Shards are tried and members are told what is coming. They work as before. */
  CHECK,
  /** Members hold operations on moving keys until all have stopped, or been fenced out. */
  PREPARE,
  /** Keys move: in batches, and at once when a member asks for one. */
  MOVE,
  /** Every key is on its new owner, and the shards that leave are let go. */
  FINISH
}
