package dev.ringway.internal.peer;

import static dev.ringway.Guarantee.HISTORY_INDEPENDENT;
import static dev.ringway.Guarantee.ORDER_INDEPENDENT;
import static dev.ringway.Guarantee.WEIGHTED;

import dev.ringway.Hash;
import dev.ringway.Range;
import dev.ringway.internal.DelimitedTag;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Settings;
import dev.ringway.internal.table.SlotBalancer;
import dev.ringway.internal.table.SlotTable;
import java.util.Arrays;
import java.util.List;

/** Redis Cluster's slots, first dealt as {@code redis-cli --cluster create} deals them. */
public final class RedisCluster extends Peer {
  private static final int SLOTS = 16_384;

  public RedisCluster() {
    super("redis-cluster", allBut(ORDER_INDEPENDENT, HISTORY_INDEPENDENT, WEIGHTED));
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS
        .withHash(Hash.named("crc16"))
        .withSlots(SLOTS)
        .withTag(new DelimitedTag('{', '}'));
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    char[] owners = new char[SlotTable.checkedSize(values, nodes)];
    // Single precision, as in redis-cli: doubles would end some ranges a slot away.
    float perNode = (float) SLOTS / nodes.size();
    float cursor = 0;
    for (int node = 0, first = 0; node < nodes.size(); node++) {
      cursor += perNode;
      int later = nodes.size() - 1 - node;
      int rounded = later == 0 ? SLOTS : Math.round(cursor - 1) + 1;
      // Among thousands of masters the sum drifts; each still gets a slot.
      int end = Math.min(Math.max(rounded, first + 1), SLOTS - later);
      Arrays.fill(owners, first, end, (char) node);
      first = end;
    }
    return new SlotTable(owners);
  }

  @Override
  public Locator place(Settings values, NodeList nodes, List<Range> ranges) {
    return SlotTable.of(SlotTable.checkedSize(values, nodes), nodes, ranges);
  }

  /** A real cluster may be uneven on purpose, so a change corrects nothing else. */
  @Override
  public Locator change(Settings values, NodeList before, Locator table, NodeList after) {
    return SlotBalancer.moveFewest(SlotTable.checkedSize(values, after), before, table, after);
  }
}
