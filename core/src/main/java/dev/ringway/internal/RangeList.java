package dev.ringway.internal;

import dev.ringway.Layout;
import dev.ringway.Range;
import java.util.ArrayList;
import java.util.List;

/** Builds a layout from position 0 upward, joining neighbours that have the same owner. */
public final class RangeList {
  private final NodeList nodes;
  private final List<Range> ranges = new ArrayList<>();
  private long first;
  private long last;
  private int owner = -1;

  public RangeList(NodeList nodes) {
    this.nodes = nodes;
  }

  /** Gives a node all positions up to this one that have no owner yet. */
  public void extendTo(long position, int node) {

    if (owner >= 0 && node != owner) {
      close();
    }
    owner = node;
    last = position;
  }

  /** Returns the layout, after which this list is spent. */
  public Layout finish(Layout.Kind kind) {
    close();
    return new Layout(kind, ranges);
  }

  private void close() {
    ranges.add(new Range(first, last, nodes.get(owner).name()));
    first = last + 1;
  }
}
