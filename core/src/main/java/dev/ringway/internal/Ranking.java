package dev.ringway.internal;

import java.util.Arrays;

/** Weighted rendezvous order: ranks nodes for a number, each independently of the others. */
public final class Ranking {
  private Ranking() {}

  /** Returns the finalizer of SplitMix64. */
  public static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Fills {@code chosen} from index {@code taken} on with the best nodes that it lacks so far. */
  public static int[] complete(int[] chosen, int taken, long position, NodeList nodes) {
    if (taken == chosen.length) {
      return chosen;
    }
    boolean[] used = new boolean[nodes.size()];
    for (int i = 0; i < taken; i++) {
      used[chosen[i]] = true;
    }
    double[] costs = new double[chosen.length];
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
    long mixed = mix(position);
    for (int rank = 0; rank < nodes.size(); rank++) {
      int node = nodes.byName(rank);
      if (used[node]) {
        continue;
      }
      double cost = cost(mix(mixed ^ nodes.seed(node)), nodes.get(node).weight());
      int at = chosen.length;
      while (at > taken && cost < costs[at - 1]) {
        at--;
      }
      if (at < chosen.length) {
        System.arraycopy(costs, at, costs, at + 1, chosen.length - at - 1);
        System.arraycopy(chosen, at, chosen, at + 1, chosen.length - at - 1);
        costs[at] = cost;
        chosen[at] = node;
      }
    }
    return chosen;
  }

  /** An exponential variable of rate {@code weight}; StrictMath makes it the same on every JVM. */
  private static double cost(long draw, double weight) {
    return -StrictMath.log(((draw >>> 12) + 0.5) * 0x1p-52) / weight;
  }
}
