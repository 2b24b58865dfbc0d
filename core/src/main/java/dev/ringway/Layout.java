package dev.ringway;

import dev.ringway.internal.base.ComputedList;
import dev.ringway.internal.base.Positions;
import java.util.List;

/**
 * Who owns each position of a placement's ring or table.
 *
 * @param kind how a key's hash becomes a position
 * @param ranges in order, from position 0 to the last, with no gap
 */
public record Layout(Kind kind, List<Range> ranges) {
  /** How a key's hash becomes a position. */
  public enum Kind {
    /** The position is the hash itself, cut to the width of the ring. */
    RING,
    /** The position is the hash modulo the number of slots. */
    SLOTS
  }

  /** Copies the ranges. */
  public Layout {
    ranges = ranges instanceof ComputedList ? ranges : List.copyOf(ranges);
  }

  /** {@return how many positions there are} */
  public double size() {
    return Positions.count(0, ranges.get(ranges.size() - 1).last());
  }
}
