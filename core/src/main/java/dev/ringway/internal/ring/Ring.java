package dev.ringway.internal.ring;

import dev.ringway.Layout;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.RangeList;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Sorted points, searched in expected constant time. A point owns the arc (previous point, point],
 * and the first point also owns all that lies after the last.
 *
 * <p>An entry packs the top 32 bits of a position above its owner's index, so that one load gives
 * both. An index of nearly two buckets per point leads to the first entry in or after the key's
 * bucket; two branch-free steps and a rarely taken loop do the rest. A closing entry at the highest
 * position stands for the first point, so the search needs no bounds test and no wrap.
 */
final class Ring implements Locator {
  static final int OWNER_BITS = 31;
  static final long OWNER_MASK = (1L << OWNER_BITS) - 1;

  private final long[] entries;
  private final int[] index;
  private final int unusedBits;

  /** The highest position that a key can have. */
  private final long lastPosition;

  /** The low halves of the positions, on rings wider than 32 bits. */
  private final int @Nullable [] lowHalves;

  Ring(long[] entries, int @Nullable [] lowHalves, int bits, int keyBits) {
    this.lastPosition = -1L >>> (Long.SIZE - keyBits);
    this.entries = entries;
    this.lowHalves = lowHalves;
    this.unusedBits = Long.SIZE - bits;
    this.index = new int[entries.length * 7 / 4];
    int bucket = 0;
    for (int i = 0; i < entries.length; i++) {
      for (int own = bucket(entries[i] >>> OWNER_BITS); bucket <= own; bucket++) {
        index[bucket] = i;
      }
    }
  }

  @Override
  public int owner(long hash) {
    return ownerAt(find(hash));
  }

  @Override
  public int[] replicas(long hash, int count, NodeList nodes) {
    int[] chosen = new int[count];
    BitSet seen = new BitSet();
    int points = entries.length - 1;
    int start = find(hash);
    int taken = 0;
    for (int step = 0; step < points && taken < count; step++) {
      int node = ownerAt((start + step) % points);
      if (!seen.get(node)) {
        seen.set(node);
        chosen[taken++] = node;
      }
    }
    // A peer's ring may leave a node without points, and no walk meets that one.
    return nodes.ranking().complete(chosen, taken, hash);
  }

  @Override
  public int first(long hash, IntPredicate usable, NodeList nodes) {
    int points = entries.length - 1;
    int start = find(hash);
    for (int step = 0; step < points; step++) {
      int node = ownerAt((start + step) % points);
      if (usable.test(node)) {
        return node;
      }
    }
    return nodes.ranking().first(hash, usable);
  }

  @Override
  public Optional<Layout> layout(NodeList nodes) {
    RangeList ranges = new RangeList(nodes);
    forEachArc(ranges::extendTo);
    return Optional.of(ranges.finish(Layout.Kind.RING));
  }

  @Override
  public BitSet idleNodes(NodeList nodes) {
    BitSet idle = new BitSet();
    idle.set(0, nodes.size());
    forEachArc((last, owner) -> idle.clear(owner));
    return idle;
  }

  private interface ArcVisitor {
    void visit(long last, int owner);
  }

  /** Visits the arcs that keys can reach, in order, leaving out points that lost a tie. */
  private void forEachArc(ArcVisitor visitor) {
    long previous = 0;
    for (int i = 0; previous != lastPosition; i++) {
      long low = lowHalves == null ? 0 : Integer.toUnsignedLong(lowHalves[i]);
      long point = ((entries[i] >>> OWNER_BITS << 32) | low) >>> unusedBits;
      if (i == 0 || point != previous) {
        previous = Long.compareUnsigned(point, lastPosition) < 0 ? point : lastPosition;
        visitor.visit(previous, ownerAt(i));
      }
    }
  }

  private int find(long hash) {
    long position = hash << unusedBits;
    long top = position >>> 32;
    long wanted = top << OWNER_BITS;
    int at = index[bucket(top)];
    at += (int) ((entries[at] - wanted) >>> 63);
    at += (int) ((entries[at] - wanted) >>> 63);
    while (entries[at] < wanted) {
      at++;
    }
    if (lowHalves != null) {
      while (entries[at] >>> OWNER_BITS == top
          && Integer.compareUnsigned(lowHalves[at], (int) position) < 0) {
        at++;
      }
    }
    return at;
  }

  private int bucket(long top) {
    return (int) ((top * index.length) >>> 32);
  }

  private int ownerAt(int entry) {
    return (int) (entries[entry] & OWNER_MASK);
  }
}
