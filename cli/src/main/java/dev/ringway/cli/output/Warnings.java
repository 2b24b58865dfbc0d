package dev.ringway.cli.output;

import dev.ringway.Placement;
import java.util.List;

/** Shows a placement's warnings, without a line for each of a thousand nodes. */
public final class Warnings {
  private static final int SHOWN = 10;

  private Warnings() {}

  public static void show(Placement placement, Terminal terminal) {
    List<String> warnings = placement.warnings();
    warnings.stream().limit(SHOWN).forEach(terminal::warn);
    if (warnings.size() > SHOWN) {
      terminal.warn("and " + Figures.count(warnings.size() - SHOWN) + " more like these");
    }
  }
}
