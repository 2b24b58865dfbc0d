package dev.ringway.internal.table;

import dev.ringway.Node;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Decides how many slots each node has, and which, moving the fewest.
 *
 * <p>A new or reweighted node starts from its exact share, rounded, and an unchanged node from what
 * it has. Slots left over go one by one to the node furthest below its share, and slots lacking
 * come from the node furthest above. So unchanged nodes only gain or only lose, and trade nothing.
 *
 * <p>No method can both do that and stay near every share for all inputs (Balinski and Young's
 * theorem), and an explicit table may start far from fair. There, {@link #rebalance} puts balance
 * first and {@link #moveFewest} movement.
 */
public final class SlotBalancer {
  private static final int FREE = -1;
  private static final double TOLERANCE = 2;

  private final NodeList nodes;

  // All by the rank of the node's name, which settles every tie.
  private final int[] owners;
  private final double[] shares;
  private final int[] held;
  private final int[] quotas;

  private SlotBalancer(int slots, NodeList nodes) {
    this.nodes = nodes;
    this.owners = new int[slots];
    this.shares = new double[nodes.size()];
    this.held = new int[nodes.size()];
    this.quotas = new int[nodes.size()];
    Arrays.fill(owners, FREE);
    Arrays.setAll(shares, rank -> slots * ranked(rank).weight() / nodes.totalWeight());
    Arrays.setAll(quotas, rank -> (int) Math.round(shares[rank]));
  }

  /** Returns a first table: one range for each node, in name order. */
  public static SlotTable deal(int slots, NodeList nodes) {
    SlotBalancer balancer = new SlotBalancer(slots, nodes);
    balancer.fitQuotas();
    return balancer.assign();
  }

  /** Returns the table after a change of nodes, with no slot moved between unchanged ones. */
  public static SlotTable moveFewest(int slots, NodeList before, Locator table, NodeList after) {
    SlotBalancer balancer = new SlotBalancer(slots, after);
    balancer.inherit(before, table);
    balancer.fitQuotas();
    return balancer.assign();
  }

  /** Returns the table after a change of nodes, with each within two slots of its share. */
  public static SlotTable rebalance(int slots, NodeList before, Locator table, NodeList after) {
    SlotBalancer balancer = new SlotBalancer(slots, after);
    if (balancer.inherit(before, table)) {
      balancer.fitQuotas();
      balancer.restoreBalance();
    }
    return balancer.assign();
  }

  /** Keeps the slots of the nodes that stay, and returns whether any node changed. */
  private boolean inherit(NodeList before, Locator table) {
    int[] ranks = new int[before.size()];
    Arrays.fill(ranks, FREE);
    for (int rank = 0; rank < nodes.size(); rank++) {
      int old = before.indexOf(ranked(rank).name());
      if (old >= 0) {
        ranks[old] = rank;
      }
    }
    for (int slot = 0; slot < owners.length; slot++) {
      owners[slot] = ranks[table.owner(slot)];
      if (owners[slot] != FREE) {
        held[owners[slot]]++;
      }
    }
    int unchanged = 0;
    for (int old = 0; old < ranks.length; old++) {
      int rank = ranks[old];
      if (rank != FREE && before.get(old).weight() == ranked(rank).weight()) {
        quotas[rank] = held[rank];
        unchanged++;
      }
    }
    return unchanged < Math.max(before.size(), nodes.size());
  }

  private void fitQuotas() {
    long spare = owners.length - Arrays.stream(quotas).asLongStream().sum();
    int step = Long.signum(spare);
    PriorityQueue<Integer> neediest = new PriorityQueue<>(neediestFirst(step));
    IntStream.range(0, quotas.length).forEach(neediest::add);
    for (; spare != 0; spare -= step) {
      int rank = neediest.remove();
      quotas[rank] += step;
      neediest.add(rank);
    }
  }

  private void restoreBalance() {
    for (int step : new int[] {-1, 1}) {
      boolean corrected = false;
      for (int rank = 0; rank < quotas.length; rank++) {
        while (-step * excess(rank) > TOLERANCE) {
          quotas[rank] += step;
          corrected = true;
        }
      }
      if (corrected) {
        fitQuotas();
      }
    }
  }

  /** Nodes over their quota free their highest slots, and the others take them in name order. */
  private SlotTable assign() {
    for (int slot = owners.length - 1; slot >= 0; slot--) {
      int rank = owners[slot];
      if (rank != FREE && held[rank] > quotas[rank]) {
        held[rank]--;
        owners[slot] = FREE;
      }
    }
    char[] table = new char[owners.length];
    int taker = 0;
    for (int slot = 0; slot < owners.length; slot++) {
      if (owners[slot] == FREE) {
        while (held[taker] == quotas[taker]) {
          taker++;
        }
        held[taker]++;
        owners[slot] = taker;
      }
      table[slot] = (char) nodes.byName(owners[slot]);
    }
    return new SlotTable(table);
  }

  private Comparator<Integer> neediestFirst(int step) {
    // Adding zero turns -0.0 into 0.0, which would otherwise sort after it.
    return Comparator.<Integer>comparingDouble(rank -> step * excess(rank) + 0.0)
        .thenComparingInt(rank -> rank);
  }

  private double excess(int rank) {
    return quotas[rank] - shares[rank];
  }

  private Node ranked(int rank) {
    return nodes.get(nodes.byName(rank));
  }
}
