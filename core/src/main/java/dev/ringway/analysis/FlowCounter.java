package dev.ringway.analysis;

import static java.util.Comparator.comparing;

import dev.ringway.Movement.Flow;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.internal.NodeList;
import java.util.ArrayList;
import java.util.List;

/** Counts the keys that go from each node to each other in a change. */
final class FlowCounter implements Keys.Visitor {
  private final Placement before;
  private final Placement after;
  private final KeyCounter senders;
  private final KeyCounter receivers;

  /** For each node after the change, its index before, or -1. */
  private final int[] earlier;

  private final PairTotals pairs = new PairTotals();

  FlowCounter(Placement before, Placement after) {
    this.before = before;
    this.after = after;
    this.senders = new KeyCounter(before);
    this.receivers = new KeyCounter(after);
    this.earlier =
        after.nodes().stream()
            .map(Node::name)
            .mapToInt(NodeList.of(before.nodes())::indexOf)
            .toArray();
  }

  @Override
  public void visit(byte[] bytes, int offset, int length) {
    int from = senders.add(bytes, offset, length);
    int to = receivers.add(bytes, offset, length);
    if (earlier[to] != from) {
      pairs.add(from, to, 1);
    }
  }

  Plan plan(Basis.Kind kind, double ideal) {
    Balance balance = senders.balance(kind);
    double keys = (double) balance.basis().keys();
    List<Flow> flows = new ArrayList<>();
    double moved = 0;
    double needless = 0;
    for (PairTotals.Pair pair : pairs.all()) {
      Node from = before.nodes().get(pair.from());
      Node to = after.nodes().get(pair.to());
      flows.add(new Flow(from.name(), to.name(), pair.amount() / keys));
      moved += pair.amount();
      needless += isAlsoIn(after, from) && isAlsoIn(before, to) ? pair.amount() : 0;
    }
    flows.sort(comparing(Flow::from).thenComparing(Flow::to));
    return new Plan(
        balance.basis(),
        moved / keys,
        ideal,
        needless / keys,
        flows,
        balance,
        receivers.balance(kind));
  }

  private static boolean isAlsoIn(Placement placement, Node node) {
    return placement.node(node.name()).filter(same -> same.weight() == node.weight()).isPresent();
  }
}
