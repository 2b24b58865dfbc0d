package dev.ringway.internal.table;

import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import dev.ringway.internal.SplitMix;
import java.util.Arrays;

/**
 * The {@code rendezvous-table} strategy: weighted rendezvous, solved ahead for each slot.
 *
 * <p>Each node throws darts at the slots, at a rate equal to its weight, and the earliest dart owns
 * the slot. A node's darts depend on no other node, so no slot moves between unchanged nodes. S
 * slots take about S ln S darts, where ranking every node for every slot would take S n draws.
 */
public final class RendezvousTableAlgorithm extends Algorithm {
  public RendezvousTableAlgorithm() {
    super("rendezvous-table", allBut(), Setting.HASH, Setting.SLOTS, Setting.HASH_TAG);
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS.withSlots(1 << 18);
  }

  /**
   * Throws in windows of about S darts. Within a window the nodes go in name order, not in time
   * order, and a slot keeps its earliest dart; no later window can beat that.
   */
  @Override
  public Locator place(Settings values, NodeList nodes) {
    int slots = SlotTable.checkedSize(values, nodes);
    char[] owners = new char[slots];
    double[] times = new double[slots];
    Arrays.fill(times, Double.POSITIVE_INFINITY);
    long[] thrown = new long[nodes.size()];
    int empty = slots;
    for (int window = 1; empty > 0; window++) {
      double end = window * (slots / nodes.totalWeight());
      for (int rank = 0; rank < nodes.size(); rank++) {
        int node = nodes.byName(rank);
        long seed = nodes.seed(rank);
        double weight = nodes.get(node).weight();
        double phase = (double) (SplitMix.draw(seed, 1) >>> 11) * 0x1p-53;
        long dart = thrown[rank];
        for (double time; (time = ((double) dart + phase) / weight) < end; dart++) {
          int slot = (int) (((SplitMix.draw(seed, dart + 2) >>> 32) * slots) >>> 32);
          if (time < times[slot]) {
            empty -= times[slot] == Double.POSITIVE_INFINITY ? 1 : 0;
            times[slot] = time;
            owners[slot] = (char) node;
          }
        }
        thrown[rank] = dart;
      }
    }
    return new SlotTable(owners);
  }
}
