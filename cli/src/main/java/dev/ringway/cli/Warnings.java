package dev.ringway.cli;

import dev.ringway.Placement;
import dev.ringway.cli.output.Figures;
import dev.ringway.cli.output.Terminal;
import java.util.List;

/** Shows a placement's warnings, without a line for each of a thousand nodes. */
final class Warnings {
  private static final int SHOWN = 10;

  private Warnings() {}

  static void show(Placement placement, Terminal terminal) {
    List<String> warnings = placement.warnings();
    warnings.stream().limit(SHOWN).forEach(terminal::warn);
    if (warnings.size() > SHOWN) {
      terminal.warn("and " + Figures.count(warnings.size() - SHOWN) + " more like these");
    }
  }
}
