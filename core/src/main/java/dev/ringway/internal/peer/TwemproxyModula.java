package dev.ringway.internal.peer;

import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Settings;
import dev.ringway.internal.table.SlotTable;
import java.util.Arrays;

/** twemproxy's {@code modula} distribution: one slot for each unit of weight. */
public final class TwemproxyModula extends Twemproxy {
  public TwemproxyModula() {
    super("twemproxy-modula");
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    int slots = wholeWeights(nodes);
    if (slots > Settings.MAX_SLOTS) {
      throw new IllegalArgumentException(
          "strategy 'twemproxy-modula' takes weights that sum to at most %d, not %d"
              .formatted(Settings.MAX_SLOTS, slots));
    }
    // A narrow hash never reaches the later slots, so they are left out.
    char[] owners = new char[(int) Math.min(slots, 1L << values.hash().bits())];
    int first = 0;
    for (int node : serverOrder(nodes)) {
      int end = Math.min(owners.length, first + (int) nodes.get(node).weight());
      Arrays.fill(owners, first, end, (char) node);
      first = end;
    }
    return new SlotTable(owners);
  }
}
