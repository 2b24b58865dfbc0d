package dev.ringway.internal;

import dev.ringway.Node;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Deals a locator's order of preference out over the zones, in rounds. A round takes the best node
 * that is left in each zone, best first. Nodes without a zone count as one zone, and with only one
 * zone the order is the locator's own. Immutable.
 *
 * <p>The first round starts with the owner, so zones move no key. A new node can only push later
 * nodes of its own zone back by one round, so it changes at most one of a key's first n nodes
 * wherever the locator keeps the others in their order.
 */
public final class Zones {
  private final int[] zoneOf;

  /** For each round, how many zones still have a node to give. */
  private final int[] roundSizes;

  Zones(List<Node> nodes) {
    this.zoneOf = new int[nodes.size()];
    this.roundSizes = new int[nodes.size()];
    Map<Optional<String>, Integer> numbers = new HashMap<>();
    int[] sizes = new int[nodes.size()];
    for (int node = 0; node < zoneOf.length; node++) {
      zoneOf[node] = numbers.computeIfAbsent(nodes.get(node).zone(), zone -> numbers.size());
      roundSizes[sizes[zoneOf[node]]++]++;
    }
  }

  /** Returns how many zones there are. */
  public int count() {
    return roundSizes[0];
  }

  /** Returns the number of a node's zone. Zones are numbered from 0 as they first appear. */
  public int of(int node) {
    return zoneOf[node];
  }

  /** Returns the first {@code count} nodes. */
  public int[] replicas(long hash, int count, Locator locator, NodeList nodes) {
    if (count() == 1) {
      return locator.replicas(hash, count, nodes);
    }
    Deal deal = new Deal(hash, locator, nodes);
    int[] chosen = new int[count];
    for (int i = 0; i < count; i++) {
      chosen[i] = deal.next();
    }
    return chosen;
  }

  /** Returns the first usable node, or -1. */
  public int first(long hash, IntPredicate usable, Locator locator, NodeList nodes) {
    if (count() == 1) {
      return locator.first(hash, usable, nodes);
    }
    int owner = locator.owner(hash);
    if (usable.test(owner)) {
      return owner;
    }
    Deal deal = new Deal(hash, locator, nodes);
    for (int left = zoneOf.length; left > 0; left--) {
      int node = deal.next();
      if (usable.test(node)) {
        return node;
      }
    }
    return -1;
  }

  /** One hash's order, worked out no further than it is read. */
  private final class Deal implements IntPredicate {
    private final long hash;
    private final Locator locator;
    private final NodeList nodes;
    private final BitSet dealt = new BitSet();
    private final BitSet zonesOfRound = new BitSet();
    private int round;

    Deal(long hash, Locator locator, NodeList nodes) {
      this.hash = hash;
      this.locator = locator;
      this.nodes = nodes;
    }

    int next() {
      if (zonesOfRound.cardinality() == roundSizes[round]) {
        zonesOfRound.clear();
        round++;
      }
      int node = locator.first(hash, this, nodes);
      dealt.set(node);
      zonesOfRound.set(zoneOf[node]);
      return node;
    }

    /** Returns whether a node may come next. */
    @Override
    public boolean test(int node) {
      return !dealt.get(node) && !zonesOfRound.get(zoneOf[node]);
    }
  }
}
