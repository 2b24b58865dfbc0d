package dev.ringway.internal.peer;

import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import java.util.Arrays;
import java.util.Set;

/** A strategy that gives another system's answer for every key, quirks included. */
abstract class Peer extends Algorithm {
  Peer(String name, Set<Guarantee> guarantees, Setting... settings) {
    super(name, guarantees, settings);
  }

  /** Returns the sum of the weights, or throws unless they are whole, as every peer needs. */
  final int wholeWeights(NodeList nodes) {
    for (Node node : nodes.nodes()) {
      if (node.weight() != Math.rint(node.weight())) {
        throw new IllegalArgumentException(
            "strategy '%s' takes only whole weights, but '%s' has weight %s"
                .formatted(name(), node.name(), node.weight()));
      }
    }
    if (nodes.totalWeight() > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "strategy '%s' takes weights that sum to at most %d"
              .formatted(name(), Integer.MAX_VALUE));
    }
    return (int) nodes.totalWeight();
  }

  /** Returns the indexes for a peer that gives a shared point to the node listed first. */
  static int[] firstListedWins(NodeList nodes) {
    int[] order = new int[nodes.size()];
    Arrays.setAll(order, i -> i);
    return order;
  }

  /** Returns the indexes for a peer that gives a shared point to the node listed last. */
  static int[] lastListedWins(NodeList nodes) {
    int[] order = new int[nodes.size()];
    Arrays.setAll(order, i -> order.length - 1 - i);
    return order;
  }
}
