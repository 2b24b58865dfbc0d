package dev.ringway.internal.ring;

import static dev.ringway.internal.ring.Ring.OWNER_BITS;
import static dev.ringway.internal.ring.Ring.OWNER_MASK;

import dev.ringway.Hash;
import dev.ringway.internal.Locator;
import dev.ringway.internal.Settings;
import java.util.Arrays;

/** Collects a ring's points. Where several fall on one position, the first added owns it. */
public final class RingBuilder {
  private final int bits;
  private final long[] entries;
  private final int[] lowHalves;
  private final char[] owners;
  private int size;

  /** Starts a ring of 2^bits positions and exactly this many points, or throws if too many. */
  public RingBuilder(int bits, long points) {
    if (points < 1 || points > Settings.MAX_POINTS) {
      throw new IllegalArgumentException(
          "the ring would have %d points, but takes from 1 to %d: change the points or the weights"
              .formatted(points, Settings.MAX_POINTS));
    }
    this.bits = bits;
    this.entries = new long[(int) points + 1];
    this.lowHalves = new int[bits > Integer.SIZE ? (int) points : 0];
    this.owners = new char[(int) points];
  }

  /** Adds a point at the low bits of a hash. */
  public void add(long hash, int owner) {
    long position = hash << (Long.SIZE - bits);
    entries[size] = (position >>> 32 << OWNER_BITS) | size;
    if (lowHalves.length > 0) {
      lowHalves[size] = (int) position;
    }
    owners[size++] = (char) owner;
  }

  /** Adds the points whose labels are the prefix followed by 0, 1, and so on. */
  public void addNumbered(Hash hash, String prefix, int points, int owner) {
    NumberedLabel label = new NumberedLabel(prefix);
    for (int left = points; left > 0; left--, label.next()) {
      add(hash.hash(label.bytes(), 0, label.length()), owner);
    }
  }

  /** Returns the ring, after which this builder is spent. */
  public Locator build() {
    return build(bits);
  }

  /** Returns the ring for keys whose hashes have this many bits, perhaps fewer than the points. */
  public Locator build(int keyBits) {
    Arrays.sort(entries, 0, size);
    int[] sortedLowHalves = lowHalves.length > 0 ? sortByLowHalves() : null;
    for (int i = 0; i < size; i++) {
      entries[i] = (entries[i] & ~OWNER_MASK) | owners[ordinal(entries[i])];
    }
    entries[size] = (0xFFFFFFFFL << OWNER_BITS) | (entries[0] & OWNER_MASK);
    return new Ring(entries, sortedLowHalves, bits, keyBits);
  }

  /** Orders the rare entries whose top halves are equal, by a stable insertion sort. */
  private int[] sortByLowHalves() {
    int[] sorted = new int[size + 1];
    for (int i = 0; i < size; i++) {
      long entry = entries[i];
      int low = lowHalves[ordinal(entry)];
      int at = i;
      for (;
          at > 0
              && entries[at - 1] >>> OWNER_BITS == entry >>> OWNER_BITS
              && Integer.compareUnsigned(sorted[at - 1], low) > 0;
          at--) {
        entries[at] = entries[at - 1];
        sorted[at] = sorted[at - 1];
      }
      entries[at] = entry;
      sorted[at] = low;
    }
    sorted[size] = -1;
    return sorted;
  }

  private static int ordinal(long entry) {
    return (int) (entry & OWNER_MASK);
  }
}
