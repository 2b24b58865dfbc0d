package dev.ringway.internal.table;

import static dev.ringway.Guarantee.MINIMAL_MOVEMENT;
import static dev.ringway.Guarantee.ORDER_INDEPENDENT;
import static dev.ringway.Guarantee.WEIGHTED;

import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;

/** The {@code modulo} strategy: a table with one slot for each node, in the order listed. */
public final class ModuloAlgorithm extends Algorithm {
  public ModuloAlgorithm() {
    super(
        "modulo",
        allBut(ORDER_INDEPENDENT, MINIMAL_MOVEMENT, WEIGHTED),
        Setting.HASH,
        Setting.HASH_TAG);
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    char[] owners = new char[SlotTable.checkedSize(values.withSlots(nodes.size()), nodes)];
    for (int i = 0; i < owners.length; i++) {
      owners[i] = (char) i;
    }
    return new SlotTable(owners);
  }
}
