package dev.ringway.internal;

import java.util.HashMap;
import java.util.Map;

/** The work in progress on each node, and the cap that bounded loads put on it. Not thread-safe. */
public final class LoadCounts {
  /** Keeps a whole cap whole: in doubles 1.1 × 100 is above 110, and would round up to 111. */
  private static final double ROUNDING = 1 - 1e-12;

  /** By name, so that a count outlives a change of nodes. A node with none has no entry. */
  private final Map<String, Integer> loads = new HashMap<>();

  private long total;

  /** Returns epsilon, or throws if it bounds nothing. */
  public static double checkEpsilon(double epsilon) {
    if (!(epsilon >= 0 && Double.isFinite(epsilon))) {
      throw new IllegalArgumentException("epsilon must be zero or more and finite, not " + epsilon);
    }
    return epsilon;
  }

  /** Returns whether a node that is due this share of the work may take one unit more. */
  public boolean hasRoom(String node, double share, double epsilon) {
    return loads.getOrDefault(node, 0) < (1 + epsilon) * ROUNDING * (double) (total + 1) * share;
  }

  public void add(String node) {
    loads.merge(node, 1, Integer::sum);
    total++;
  }

  public void remove(String node) {
    loads.computeIfPresent(node, (name, load) -> load == 1 ? null : load - 1);
    total--;
  }

  public Map<String, Integer> copy() {
    return Map.copyOf(loads);
  }
}
