package dev.ringway.analysis;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.analysis.Comparison.Candidate;
import java.util.List;
import java.util.OptionalDouble;

/** One strategy in a comparison: its placement as it is, with a node more, and with one fewer. */
final class StrategyTrial {
  private final Placement present;
  private final Placement grown;
  private final Placement shrunk;

  StrategyTrial(Placement present, Node added) {
    List<Node> nodes = present.nodes();
    this.present = present;
    this.grown = present.with(added);
    this.shrunk = nodes.size() == 1 ? present : present.without(nodes.get(nodes.size() - 1).name());
  }

  Candidate forAllKeys() {
    if (present.layout().isEmpty()) {
      Counter counter = counter();
      Sample.forLookups(present, grown, shrunk).forEach(counter);
      return counter.candidate(Basis.Kind.SAMPLED);
    }
    return candidate(Balance.of(present), movedTo(grown), movedTo(shrunk));
  }

  /**
   * Under {@code modulo} every node sends to every other, which is too many flows to list. Of the n
   * times m pairs of remainders, the same node has min(n, m), since n and m differ by one.
   */
  private double movedTo(Placement other) {
    int n = present.nodes().size();
    int m = other.nodes().size();
    if (n != m && present.strategy().name().equals("modulo")) {
      return 1 - 1.0 / Math.max(n, m);
    }
    return Movement.between(present, other).moved();
  }

  Counter counter() {
    return new Counter();
  }

  private Candidate candidate(Balance balance, double onAdd, double onRemove) {
    return new Candidate(
        present.strategy(),
        balance,
        onAdd,
        present.nodes().size() == 1 ? OptionalDouble.empty() : OptionalDouble.of(onRemove),
        MemoryEstimate.of(present));
  }

  /** Nodes come and go at the end of the list, so an index means the same in all three. */
  final class Counter implements Keys.Visitor {
    private final KeyCounter tally = new KeyCounter(present);
    private long movedOnAdd;
    private long movedOnRemove;

    @Override
    public void visit(byte[] bytes, int offset, int length) {
      int owner = tally.add(bytes, offset, length);
      movedOnAdd += grown.locateIndex(bytes, offset, length) == owner ? 0 : 1;
      movedOnRemove += shrunk.locateIndex(bytes, offset, length) == owner ? 0 : 1;
    }

    Candidate candidate(Basis.Kind kind) {
      Balance balance = tally.balance(kind);
      double keys = (double) balance.basis().keys();
      return StrategyTrial.this.candidate(balance, movedOnAdd / keys, movedOnRemove / keys);
    }
  }
}
