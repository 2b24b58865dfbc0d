package dev.ringway.internal.table;

import dev.ringway.Guarantee;
import dev.ringway.Range;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import java.util.List;
import java.util.Set;

/** The {@code slots} strategy. */
public final class SlotsAlgorithm implements Algorithm {
  @Override
  public String name() {
    return "slots";
  }

  @Override
  public Set<Guarantee> guarantees() {
    return Set.of(
        Guarantee.ORDER_INDEPENDENT,
        Guarantee.MINIMAL_MOVEMENT,
        Guarantee.WEIGHTED,
        Guarantee.REMOVES_ANY_NODE,
        Guarantee.CONSTANT_TIME);
  }

  @Override
  public Set<Setting> settings() {
    return Set.of(Setting.HASH, Setting.SLOTS, Setting.HASH_TAG);
  }

  @Override
  public Locator place(Settings settings, NodeList nodes) {
    return SlotBalancer.deal(SlotTable.checkedSize(settings, nodes), nodes);
  }

  @Override
  public Locator place(Settings settings, NodeList nodes, List<Range> ranges) {
    return SlotTable.of(SlotTable.checkedSize(settings, nodes), nodes, ranges);
  }

  @Override
  public Locator change(Settings settings, NodeList before, Locator table, NodeList after) {
    return SlotBalancer.change(SlotTable.checkedSize(settings, after), before, table, after);
  }
}
