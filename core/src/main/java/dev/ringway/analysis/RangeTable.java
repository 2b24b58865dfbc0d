package dev.ringway.analysis;

import dev.ringway.Layout;
import dev.ringway.Placement;
import dev.ringway.Range;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.base.Positions;
import java.util.List;
import java.util.Optional;

/** A layout in two primitive arrays, with its owners as numbers. */
final class RangeTable {
  private final Layout.Kind kind;
  private final double size;
  private final long[] lasts;
  private final int[] owners;

  private RangeTable(Layout layout, NodeList index) {
    List<Range> ranges = layout.ranges();
    this.kind = layout.kind();
    this.size = layout.size();
    this.lasts = new long[ranges.size()];
    this.owners = new int[ranges.size()];
    for (int i = 0; i < lasts.length; i++) {
      Range range = ranges.get(i);
      lasts[i] = range.last();
      owners[i] = index.indexOf(range.node());
    }
  }

  /** Returns the placement's ranges if it has any, with owners numbered as in this list. */
  static Optional<RangeTable> of(Placement placement, NodeList index) {
    return placement.layout().map(layout -> new RangeTable(layout, index));
  }

  Layout.Kind kind() {
    return kind;
  }

  /** Returns the number of positions. */
  double size() {
    return size;
  }

  int ranges() {
    return lasts.length;
  }

  long last(int range) {
    return lasts[range];
  }

  int owner(int range) {
    return owners[range];
  }

  double share(int range) {
    return Positions.count(range == 0 ? 0 : lasts[range - 1] + 1, lasts[range]) / size;
  }

  double[] shares(int nodes) {
    double[] shares = new double[nodes];
    for (int range = 0; range < lasts.length; range++) {
      shares[owners[range]] += share(range);
    }
    return shares;
  }
}
