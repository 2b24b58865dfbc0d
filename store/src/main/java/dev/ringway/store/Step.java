package dev.ringway.store;

/**
 * The steps of a change. Where keys are pulled, as on SQL shards, they come in this order. Where
 * they are copied, as on Redis, {@link #PREPARE} comes between two {@link #MOVE} steps.
 */
public enum Step {
  /** Shards are tried and members are told what is coming. They work as before. */
  CHECK,
  /** Members briefly hold operations on moving keys, which are about to get their new owners. */
  PREPARE,
  /** Keys are pulled or copied to their new owners, or old copies are cleared away. */
  MOVE,
  /** Every key is on its new owner, and the shards that leave are let go. */
  FINISH
}
