package dev.ringway.internal.ring;

import static dev.ringway.internal.ring.Ring.OWNER_BITS;
import static dev.ringway.internal.ring.Ring.OWNER_MASK;

import dev.ringway.Hash;
import dev.ringway.internal.Locator;
import dev.ringway.internal.Settings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Collects a ring's points. Where several fall on one position, the first added owns it. */
public final class RingBuilder {
  /** Fewer would make longer searches, and more would take more of the cache. */
  private static final double HOMES_PER_POINT = 1.75;

  private static final int DIGIT_BITS = 11;
  private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

  private final int bits;

  /** As in {@link Ring}, but not yet spread, and with room for the closing entry. */
  private long[] entries;

  private int @Nullable [] lowHalves;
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
    this.lowHalves = bits > Integer.SIZE ? new int[entries.length] : null;
  }

  /** Adds a point at the low bits of a hash. */
  public void add(long hash, int owner) {
    long position = hash << (Long.SIZE - bits);
    if (lowHalves != null) {
      lowHalves[size] = (int) position;
    }
    entries[size++] = (position >>> 32 << OWNER_BITS) | owner;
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
    sort();
    entries[size] = (0xFFFFFFFFL << OWNER_BITS) | (entries[0] & OWNER_MASK);
    if (lowHalves != null) {
      lowHalves[size] = -1;
    }
    return spread(keyBits);
  }

  /** A radix sort: faster than comparing, and stable, which keeps a shared point's first owner. */
  private void sort() {
    long[] spare = new long[entries.length];
    int[] spareLowHalves = lowHalves == null ? null : new int[entries.length];
    int[] starts = new int[DIGIT_MASK + 2];
    for (int shift = lowHalves == null ? 32 : 0; shift < Long.SIZE; shift += DIGIT_BITS) {
      Arrays.fill(starts, 0);
      for (int i = 0; i < size; i++) {
        starts[digit(i, shift) + 1]++;
      }
      for (int digit = 1; digit < starts.length; digit++) {
        starts[digit] += starts[digit - 1];
      }
      for (int i = 0; i < size; i++) {
        copy(i, starts[digit(i, shift)]++, spare, spareLowHalves);
      }
      long[] sorted = spare;
      spare = entries;
      entries = sorted;
      int[] sortedLowHalves = spareLowHalves;
      spareLowHalves = lowHalves;
      lowHalves = sortedLowHalves;
    }
  }

  /**
   * Puts each entry at its home, or if that is taken in the next free place, and fills the gaps.
   */
  private Ring spread(int keyBits) {
    long homes = (long) (HOMES_PER_POINT * entries.length);
    int end = 0;
    for (long entry : entries) {
      end = Math.max(end, Ring.home(entry >>> OWNER_BITS, homes)) + 1;
    }
    long[] spread = new long[end + Ring.WINDOW];
    int[] spreadLowHalves = lowHalves == null ? null : new int[spread.length];
    for (int i = 0, at = 0; i <= size; i++) {
      int home = i < size ? Ring.home(entries[i] >>> OWNER_BITS, homes) : spread.length - 1;
      do {
        copy(i, at++, spread, spreadLowHalves);
      } while (at <= home);
    }
    return new Ring(spread, spreadLowHalves, homes, bits, keyBits);
  }

  private int digit(int point, int shift) {
    long low = lowHalves == null ? 0 : Integer.toUnsignedLong(lowHalves[point]);
    return (int) (((entries[point] >>> OWNER_BITS << 32) | low) >>> shift) & DIGIT_MASK;
  }

  private void copy(int point, int at, long[] toEntries, int @Nullable [] toLowHalves) {
    toEntries[at] = entries[point];
    if (lowHalves != null && toLowHalves != null) {
      toLowHalves[at] = lowHalves[point];
    }
  }
}
