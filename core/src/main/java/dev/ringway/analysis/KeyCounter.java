package dev.ringway.analysis;

import dev.ringway.Placement;
import java.util.Arrays;

/** Counts each node's keys. */
final class KeyCounter {
  private final Placement placement;
  private final long[] counts;

  KeyCounter(Placement placement) {
    this.placement = placement;
    this.counts = new long[placement.nodes().size()];
  }

  /** Counts one key, and returns its owner's index. */
  int add(byte[] bytes, int offset, int length) {
    int owner = placement.locateIndex(bytes, offset, length);
    counts[owner]++;
    return owner;
  }

  Balance count(Keys keys, Basis.Kind kind) {
    keys.forEach(this::add);
    return balance(kind);
  }

  Balance balance(Basis.Kind kind) {
    long total = Arrays.stream(counts).sum();
    if (total == 0) {
      throw new IllegalArgumentException("there are no keys to count");
    }
    double[] shares = Arrays.stream(counts).mapToDouble(count -> (double) count / total).toArray();
    return Balance.of(new Basis(kind, total), placement.nodes(), shares);
  }
}
