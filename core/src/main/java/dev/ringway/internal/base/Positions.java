package dev.ringway.internal.base;

/** Arithmetic on positions, which are unsigned so that a ring can have 2^64 of them. */
public final class Positions {
  private Positions() {}

  /** Returns the number of positions from first to last, both included. */
  public static double count(long first, long last) {
    long gap = last - first;
    return (gap >= 0 ? gap : gap + 0x1p64) + 1;
  }
}
