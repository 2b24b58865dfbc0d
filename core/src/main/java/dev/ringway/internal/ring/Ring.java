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
 * both. The sorted entries are spread over an array nearly twice their number, each at or soon
 * after its {@linkplain #home home}, the index in proportion to its position. A gap repeats the
 * entry after it. A search starts at the key's home and passes the entries below the key: up to
 * three without a branch, and any more by bisection, so that a hash which bunches the points costs
 * O(log n). Most lookups thus touch one cache line.
 *
 * <p>Closing entries at the highest position stand for the first point, so no search wraps.
 */
final class Ring implements Locator {
  static final int OWNER_BITS = 31;
  static final long OWNER_MASK = (1L << OWNER_BITS) - 1;

  /** How many entries from its home on a search reads at once. */
  static final int WINDOW = 3;

  private final long[] entries;
  private final long homes;
  private final int unusedBits;

  /** The highest position that a key can have. */
  private final long lastPosition;

  /** The low halves of the positions, on rings wider than 32 bits. */
  private final int @Nullable [] lowHalves;

  Ring(long[] entries, int @Nullable [] lowHalves, long homes, int bits, int keyBits) {
    this.entries = entries;
    this.lowHalves = lowHalves;
    this.homes = homes;
    this.unusedBits = Long.SIZE - bits;
    this.lastPosition = -1L >>> (Long.SIZE - keyBits);
  }

  /** Returns the index, below {@code homes}, at which a search for these top 32 bits starts. */
  static int home(long top, long homes) {
    return (int) ((top * homes) >>> 32);
  }

  @Override
  public int owner(long hash) {
    return ownerAt(find(hash));
  }

  /**
   * The middle pass only fetches both ends of each window, in a loop so short that many cache
   * misses overlap.
   */
  @Override
  public void owners(long[] hashes, int count, int[] owners, int offset) {
    for (int i = 0; i < count; i++) {
      owners[offset + i] = home(hashes[i] << unusedBits >>> 32, homes);
    }
    for (int i = offset; i < offset + count; i++) {
      owners[i] = ownerAt(owners[i]) + ownerAt(owners[i] + WINDOW);
    }
    for (int i = 0; i < count; i++) {
      owners[offset + i] = owner(hashes[i]);
    }
  }

  @Override
  public int[] replicas(long hash, int count, NodeList nodes) {
    int[] chosen = new int[count];
    BitSet seen = new BitSet();
    int taken = 0;
    for (int at = find(hash), left = entries.length; left > 0 && taken < count; left--) {
      int node = ownerAt(at);
      if (!seen.get(node)) {
        seen.set(node);
        chosen[taken++] = node;
      }
      at = after(at);
    }
    // A peer's ring may leave a node without points, and no walk meets that one.
    return nodes.ranking().complete(chosen, taken, hash);
  }

  @Override
  public int first(long hash, IntPredicate usable, NodeList nodes) {
    for (int at = find(hash), left = entries.length; left > 0; left--) {
      if (usable.test(ownerAt(at))) {
        return ownerAt(at);
      }
      at = after(at);
    }
    return nodes.ranking().first(hash, usable);
  }

  @Override
  public Optional<Layout> layout(NodeList nodes) {
    int[] arcs = {0};
    forEachArc((last, owner) -> arcs[0]++);
    RangeList ranges = new RangeList(nodes, arcs[0]);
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
    int at = home(top, homes);
    at += below(at, wanted) + below(at + 1, wanted) + below(at + 2, wanted);
    if (entries[at] < wanted) {
      at = bisect(at, wanted);
    }
    if (lowHalves != null) {
      while (entries[at] >>> OWNER_BITS == top
          && Integer.compareUnsigned(lowHalves[at], (int) position) < 0) {
        at++;
      }
    }
    return at;
  }

  /** Returns 1 if the entry is below the wanted one, else 0. Neither has its sign bit set. */
  private int below(int at, long wanted) {
    return (int) ((entries[at] - wanted) >>> 63);
  }

  /** Returns the first entry not below the wanted one, given one that is. Nearer is faster. */
  private int bisect(int below, long wanted) {
    int low = below;
    int high = below + 1;
    for (int step = 2; entries[high] < wanted; step *= 2) {
      low = high;
      high = Math.min(high + step, entries.length - 1);
    }
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (entries[middle] < wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private int after(int at) {
    return at + 1 < entries.length ? at + 1 : 0;
  }

  private int ownerAt(int at) {
    return (int) (entries[at] & OWNER_MASK);
  }
}
