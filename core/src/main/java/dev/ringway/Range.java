package dev.ringway;

import dev.ringway.internal.base.Positions;
import java.util.Objects;

/**
 * Consecutive slots, or positions on a ring, that one node owns. Both ends are included, and are
 * unsigned. A range never wraps: an arc that crosses zero is two ranges.
 *
 * @param first the first position
 * @param last the last position
 * @param node the owner's name
 */
public record Range(long first, long last, String node) {
  /**
   * Checks the range.
   *
   * @throws IllegalArgumentException if it ends before it starts
   */
  public Range {
    Objects.requireNonNull(node, "node");
    if (Long.compareUnsigned(first, last) > 0) {
      throw new IllegalArgumentException("range " + first + "-" + last + " ends before it starts");
    }
  }

  /** {@return how many positions the range holds} */
  public double size() {
    return Positions.count(first, last);
  }
}
