package dev.ringway.analysis;

/**
 * Where a figure comes from.
 *
 * @param kind what was counted
 * @param keys how many keys were counted; 0 for {@link Kind#EXACT}
 */
public record Basis(Kind kind, long keys) {
  static final Basis EXACT = new Basis(Kind.EXACT, 0);

  /** What was counted. */
  public enum Kind {
    /** Every arc or slot, so the figure is what keys with evenly spread hashes tend to. */
    EXACT,
    /** A fixed sample of generated keys. */
    SAMPLED,
    /** All of the caller's keys. */
    KEYS,
    /** A random sample of the caller's keys. */
    SAMPLED_KEYS
  }
}
