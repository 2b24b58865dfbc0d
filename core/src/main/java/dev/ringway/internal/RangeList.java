package dev.ringway.internal;

import dev.ringway.Layout;
import dev.ringway.Range;
import dev.ringway.internal.base.ComputedList;

/**
 * Builds a layout from position 0 upward, joining neighbours that have the same owner. A ring can
 * have millions of ranges, so each takes twelve bytes rather than an object.
 */
public final class RangeList {
  private final NodeList nodes;
  private final long[] lasts;
  private final int[] owners;
  private int size;

  /** Makes room for at most this many ranges. */
  public RangeList(NodeList nodes, int most) {
    this.nodes = nodes;
    this.lasts = new long[most];
    this.owners = new int[most];
  }

  /** Gives a node all positions up to this one that have no owner yet. */
  public void extendTo(long position, int node) {
    if (size == 0 || owners[size - 1] != node) {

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
