package dev.ringway.analysis;

import dev.ringway.Guarantee;
import dev.ringway.Placement;
import dev.ringway.internal.SplitMix;

/**
 * Generated keys of sixteen letters, the same on every run. They are scrambled, because a weak hash
 * spreads consecutive numbers badly. There are as many as about a second's work allows.
 */
record Sample(int size) implements Keys {
  /** How many times a sample may have to look at a node, where a lookup looks at them all. */
  private static final long REPLICA_BUDGET = 1L << 25;

  private static final long LOOKUP_BUDGET = 1L << 30;
  private static final int SMALLEST = 1 << 12;
  private static final int LARGEST_FOR_LOOKUPS = 1 << 22;
  private static final int LARGEST_FOR_REPLICAS = 1 << 17;
  private static final int KEY_LENGTH = 16;

  /** Returns a sample for finding each key's owner in all of these placements. */
  static Sample forLookups(Placement... placements) {
    long work = 0;
    for (Placement placement : placements) {
      boolean constant = placement.strategy().guarantees().contains(Guarantee.CONSTANT_TIME);
      work += constant ? 1 : placement.nodes().size();
    }
    return within(LOOKUP_BUDGET / work, LARGEST_FOR_LOOKUPS);
  }

  /** Returns a sample for finding each key's replicas. */
  static Sample forReplicas(Placement placement) {
    return within(REPLICA_BUDGET / placement.nodes().size(), LARGEST_FOR_REPLICAS);
  }

  Basis basis() {
    return new Basis(Basis.Kind.SAMPLED, size);
  }

  @Override
  public void forEach(Visitor visitor) {
    byte[] key = new byte[KEY_LENGTH];
    for (long i = 1; i <= size; i++) {
      long bits = SplitMix.mix(i);
      for (int at = 0; at < KEY_LENGTH; at++, bits >>>= 4) {
        key[at] = (byte) ('a' + (bits & 0xF));
      }
      visitor.visit(key, 0, KEY_LENGTH);
    }
  }

  private static Sample within(long affordable, int largest) {
    return new Sample((int) Math.max(SMALLEST, Math.min(largest, Long.highestOneBit(affordable))));
  }
}
