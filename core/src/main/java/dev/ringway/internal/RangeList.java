package dev.ringway.internal;

import dev.ringway.Layout;
import dev.ringway.Range;
import dev.ringway.internal.base.ComputedList;
import java.util.Arrays;

/**
 * Builds a layout from position 0 upward, joining neighbours that have the same owner. A ring can
 * have millions of ranges, so each takes twelve bytes rather than an object.
 */
public final class RangeList {
  private final NodeList nodes;
  private long[] lasts;
  private int[] owners;
  private int size;

  public RangeList(NodeList nodes) {
    this(nodes, nodes.size());
  }

  /** Makes room for this many ranges at once. */
  public RangeList(NodeList nodes, int expected) {
    this.nodes = nodes;
    this.lasts = new long[expected];
    this.owners = new int[expected];
  }

  /** Gives a node all positions up to this one that have no owner yet. */
  public void extendTo(long position, int node) {
    if (size == 0 || owners[size - 1] != node) {
      if (size == lasts.length) {
        lasts = Arrays.copyOf(lasts, 2 * size);
        owners = Arrays.copyOf(owners, 2 * size);
      }
      owners[size++] = node;
    }
    lasts[size - 1] = position;
  }

  /** Returns the layout, after which this list is spent. */
  public Layout finish(Layout.Kind kind) {
    return new Layout(kind, new ComputedList<>(size, this::range));
  }

  private Range range(int i) {
    return new Range(i == 0 ? 0 : lasts[i - 1] + 1, lasts[i], nodes.get(owners[i]).name());
  }
}
