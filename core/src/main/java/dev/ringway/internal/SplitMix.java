package dev.ringway.internal;

/** SplitMix64 (Steele, Lea and Flood, 2014), with each draw reachable directly. */
public final class SplitMix {
  private static final long GAMMA = 0x9E3779B97F4A7C15L;

  private SplitMix() {}

  /** Returns the n-th number, counted from 1, of the generator with this seed. */
  public static long draw(long seed, long n) {
    return mix(seed + n * GAMMA);
  }

  /** Returns the generator's finalizer, a permutation of all longs. */
  public static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
