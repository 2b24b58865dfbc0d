package dev.ringway.internal.table;

import dev.ringway.Guarantee;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import java.util.Set;

/** The {@code modulo} strategy: a table with one slot for each node, in the order listed. */
public final class ModuloAlgorithm implements Algorithm {
  @Override
  public String name() {
    return "modulo";
  }

  @Override
  public Set<Guarantee> guarantees() {
    return Set.of(
        Guarantee.HISTORY_INDEPENDENT, Guarantee.REMOVES_ANY_NODE, Guarantee.CONSTANT_TIME);
  }

  @Override
  public Set<Setting> settings() {
    return Set.of(Setting.HASH, Setting.HASH_TAG);
  }

  @Override
  public Locator place(Settings settings, NodeList nodes) {
    char[] owners = new char[nodes.size()];
    for (int i = 0; i < owners.length; i++) {
      owners[i] = (char) i;
    }
    return new SlotTable(owners);
  }
}
