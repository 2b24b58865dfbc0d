package dev.ringway;

import dev.ringway.Movement.Transfer;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Two layouts laid over each other: the positions on which they disagree. */
record Overlay(double positions, List<Transfer> transfers) {
  /** Tables of different sizes are repeated until they line up, unless that takes more ranges. */
  private static final long MAX_REPEATED_RANGES = 1 << 22;

  /** Returns the overlay, or nothing if the layouts' positions do not correspond. */
  static Optional<Overlay> of(Layout before, Layout after) {
    if (before.kind() != after.kind()) {
      return Optional.empty();
    }
    if (before.size() == after.size()) {
      return Optional.of(new Overlay(before.size(), differences(before.ranges(), after.ranges())));
    }
    if (before.kind() == Layout.Kind.RING) {
      return Optional.empty();
    }
    long a = (long) before.size();
    long b = (long) after.size();
    long gcd = BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).longValue();
    if (b / gcd * before.ranges().size() + a / gcd * after.ranges().size() > MAX_REPEATED_RANGES) {
      return Optional.empty();
    }
    long turns = b / gcd;
    List<Transfer> transfers = differences(repeat(before, turns), repeat(after, a / gcd));
    return Optional.of(new Overlay(before.size() * (double) turns, transfers));
  }

  private static List<Range> repeat(Layout layout, long times) {
    List<Range> repeated = new ArrayList<>();
    for (long turn = 0; turn < times; turn++) {
      long shift = turn * (long) layout.size();
      for (Range range : layout.ranges()) {
        repeated.add(new Range(range.first() + shift, range.last() + shift, range.node()));
      }
    }
    return repeated;
  }

  private static List<Transfer> differences(List<Range> before, List<Range> after) {
    List<Transfer> transfers = new ArrayList<>();
    long first = 0;
    for (int i = 0, j = 0; i < before.size(); ) {
      Range old = before.get(i);
      Range next = after.get(j);
      int order = Long.compareUnsigned(old.last(), next.last());
      long last = order <= 0 ? old.last() : next.last();
      if (!old.node().equals(next.node())) {
        transfers.add(new Transfer(first, last, old.node(), next.node()));
      }
      first = last + 1;
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return List.copyOf(transfers);
  }
}
