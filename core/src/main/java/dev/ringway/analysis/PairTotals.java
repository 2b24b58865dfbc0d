package dev.ringway.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Amounts added up for ordered pairs of node indexes, of which few may occur. */
final class PairTotals {
  record Pair(int from, int to, double amount) {}

  private record Key(int from, int to) {
    /** The default, 31 a + b, would put a million pairs of small numbers in few buckets. */
    @Override
    public int hashCode() {
      return from * 0x9E3779B1 + to;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key that && from == that.from && to == that.to;
    }
  }

  private final Map<Key, double[]> amounts = new HashMap<>();

  void add(int from, int to, double amount) {
    amounts.computeIfAbsent(new Key(from, to), key -> new double[1])[0] += amount;
  }

  List<Pair> all() {
    return amounts.entrySet().stream()
        .map(entry -> new Pair(entry.getKey().from(), entry.getKey().to(), entry.getValue()[0]))
        .toList();
  }
}
