package dev.ringway;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** One immutable state of a {@link Router}: the placement, and each node's target and health. */
final class RouterState<T> {
  private final Placement placement;
  private final List<T> targets;
  private final BitSet down;
  private final boolean allUp;
  private final IntPredicate up;
  private final double upWeight;

  private RouterState(Placement placement, List<T> targets, BitSet down) {
    this.placement = placement;
    this.targets = targets;
    this.down = down;
    this.allUp = down.isEmpty();
    this.up = node -> !down.get(node);
    double weight = 0;
    for (int node = 0; node < targets.size(); node++) {
      weight += down.get(node) ? 0 : node(node).weight();
    }
    this.upWeight = weight;
  }

  static <T> RouterState<T> of(Placement placement, Function<Node, T> targetOf) {
    List<T> targets = new ArrayList<>();
    for (Node node : placement.nodes()) {
      T target = targetOf.apply(node);
      if (target == null) {
        throw new IllegalArgumentException("there is no target for node '" + node.name() + "'");
      }
      targets.add(target);
    }
    return new RouterState<>(placement, targets, new BitSet());
  }

  /** Returns the routes of another placement. A node keeps its target and health, or neither. */
  RouterState<T> with(Placement next, Function<Node, T> targetOf) {
    Function<Node, T> keptOrNew =
        node -> indexOf(node) < 0 ? targetOf.apply(node) : target(indexOf(node));
    BitSet stillDown = new BitSet();
    for (int node = 0; node < next.nodes().size(); node++) {
      int old = indexOf(next.nodes().get(node));
      stillDown.set(node, old >= 0 && down.get(old));
    }
    return new RouterState<>(next, of(next, keptOrNew).targets, stillDown);
  }

  RouterState<T> withHealth(String name, boolean isUp) {
    BitSet next = (BitSet) down.clone();
    next.set(placement.list().require(name), !isUp);
    return new RouterState<>(placement, targets, next);
  }

  /** Returns the index of the first node that is up in the hash's order of preference. */
  int choose(long hash) {
    return allUp ? placement.locator().owner(hash) : choose(hash, up);
  }

  /** Returns the first usable node. Some node must be usable, unless all are down. */
  int choose(long hash, IntPredicate usable) {
    if (upWeight == 0) {
      throw new IllegalStateException(
          "no node is up: "
              + (targets.size() == 1 ? "the only one is" : "all " + targets.size() + " are")
              + " marked down");
    }
    return placement.list().zones().first(hash, usable, placement.locator(), placement.list());
  }

  /** Returns a node's part of the weight that is up, which is 0 if it is down. */
  double share(int node) {
    return down.get(node) ? 0 : node(node).weight() / upWeight;
  }

  boolean isUp(String name) {
    return up.test(placement.list().require(name));
  }

  Placement placement() {
    return placement;
  }

  Node node(int index) {
    return placement.nodes().get(index);
  }

  T target(int index) {
    return targets.get(index);
  }

  List<T> targets() {
    return targets;
  }

  /** Returns the index of the node with this one's name and address, or -1. */
  private int indexOf(Node node) {
    int index = placement.list().indexOf(node.name());
    return index >= 0 && node(index).address().equals(node.address()) ? index : -1;
  }
}
