package dev.ringway.cli.records;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.Rows.Row;
import java.util.List;
import java.util.function.Consumer;

/** What stands above a header. */
final class Titles {
  private Titles() {}

  /** Passes over all rows but the last, the header, unless one is full enough to be a record. */
  static void skip(String file, List<Row> top, String remedy, Consumer<String> warnings) {
    Row header = top.get(top.size() - 1);
    for (Row title : top.subList(0, top.size() - 1)) {
      if (title.cells().stream().filter(cell -> !cell.isBlank()).count() >= header.width()) {
        throw new InputException(
            file,
            header.line(),
            "this looks like a header, but line %d looks like a record; delete what is above, or %s"
                .formatted(title.line(), remedy));
      }
      warnings.accept(file + " line " + title.line() + ": skipped as a title above the header");
    }
  }
}
