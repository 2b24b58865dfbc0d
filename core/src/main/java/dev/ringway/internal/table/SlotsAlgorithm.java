package dev.ringway.internal.table;

import dev.ringway.Guarantee;
import dev.ringway.Range;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import java.util.List;

/** The {@code slots} strategy. */
public final class SlotsAlgorithm extends Algorithm {
  public SlotsAlgorithm() {
    super(
        "slots",
        allBut(Guarantee.HISTORY_INDEPENDENT),
        Setting.HASH,
        Setting.SLOTS,
        Setting.HASH_TAG);
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    return SlotBalancer.deal(SlotTable.checkedSize(values, nodes), nodes);
  }

  @Override
  public Locator place(Settings values, NodeList nodes, List<Range> ranges) {
    return SlotTable.of(SlotTable.checkedSize(values, nodes), nodes, ranges);
  }

  @Override
  public Locator change(Settings values, NodeList before, Locator table, NodeList after) {
    return SlotBalancer.rebalance(SlotTable.checkedSize(values, after), before, table, after);
  }
}
