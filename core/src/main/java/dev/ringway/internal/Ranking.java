package dev.ringway.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * Weighted rendezvous order: ranks nodes for a hash, each independently of the others.
 *
 * <p>Each node draws u in (0, 1) from its seed and the hash, and costs -ln(u) / weight, an
 * exponential variable whose rate is the weight. The cheapest comes first, and a tie goes to the
 * smaller name. Since -ln(u) is at least 1 - u, most nodes lose without a logarithm.
 */
public final class Ranking {
  // All by the rank of the node's name.
  private final int[] nodes;
  private final long[] seeds;
  private final double[] weights;
  private final boolean equalWeights;

  Ranking(int[] nodes, long[] seeds, double[] weights) {
    this.nodes = nodes;
    this.seeds = seeds;
    this.weights = weights;
    boolean equal = true;
    for (double weight : weights) {
      equal &= weight == weights[0];
    }
    this.equalWeights = equal;
  }

  /** Returns the best node. */
  public int first(long hash) {
    return equalWeights ? highestDraw(SplitMix.mix(hash)) : first(hash, node -> true);
  }

  /** Returns the best usable node, or -1. Only a node that would lead is tested. */
  public int first(long hash, IntPredicate usable) {
    long mixed = SplitMix.mix(hash);
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int rank = 0; rank < seeds.length; rank++) {
      double cost = cost(mixed, rank, least);
      if (cost < least && usable.test(nodes[rank])) {
        least = cost;
        best = nodes[rank];
      }
    }
    return best;
  }

  /** Fills {@code chosen} from index {@code taken} on with the best nodes that it lacks so far. */
  public int[] complete(int[] chosen, int taken, long hash) {
    if (taken == chosen.length) {
      return chosen;
    }
    BitSet used = new BitSet();
    for (int i = 0; i < taken; i++) {
      used.set(chosen[i]);
    }
    int last = chosen.length - 1;
    double[] costs = new double[chosen.length];
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
    long mixed = SplitMix.mix(hash);
    for (int rank = 0; rank < seeds.length; rank++) {
      double cost = cost(mixed, rank, costs[last]);
      if (cost < costs[last] && !used.get(nodes[rank])) {
        int at = last;
        for (; at > taken && cost < costs[at - 1]; at--) {
          costs[at] = costs[at - 1];
          chosen[at] = chosen[at - 1];
        }
        costs[at] = cost;
        chosen[at] = nodes[rank];
      }
    }
    return chosen;
  }

  /** With equal weights, the cheapest node is the one with the highest draw. */
  private int highestDraw(long mixed) {
    int best = 0;
    long highest = -1;
    for (int rank = 0; rank < seeds.length; rank++) {
      long draw = draw(mixed, rank);
      if (draw > highest) {
        highest = draw;
        best = rank;
      }
    }
    return nodes[best];
  }

  /** Returns a node's cost, or the limit if the cost cannot be below it. */
  private double cost(long mixed, int rank, double limit) {
    double u = ((double) draw(mixed, rank) + 0.5) * 0x1p-52;
    // StrictMath gives the same bits on every JVM.
    return (1 - u) / weights[rank] >= limit ? limit : -StrictMath.log(u) / weights[rank];
  }

  private long draw(long mixed, int rank) {
    return SplitMix.mix(mixed ^ seeds[rank]) >>> 12;
  }
}
