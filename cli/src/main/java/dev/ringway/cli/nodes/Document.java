package dev.ringway.cli.nodes;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.Lines;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.output.Figures;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The whole text of a nodes file, with LF line ends, and the means to complain about it. */
record Document(String name, String text, Consumer<String> warnings) {
  private static final int MAX_BYTES = 16 << 20;
  private static final int MAX_LINES = 1_000_000;

  static Document read(TextFiles files, String file) {
    StringBuilder text = new StringBuilder();
    try (Lines lines = files.open(file, MAX_BYTES)) {
      for (long bytes = 0; lines.next(); ) {
        bytes += lines.length() + 1L;
        if (bytes > MAX_BYTES || lines.number() > MAX_LINES) {
          throw lines.error(
              "a nodes file may have at most %s and %s"
                  .formatted(Figures.bytes(MAX_BYTES), Figures.count(MAX_LINES, "line")));
        }
        // A fence comes along when a listing is copied from a chat or a README.
        String line = lines.text();
        text.append(line.startsWith("```") ? "" : line).append('\n');
      }
      return new Document(lines.name(), text.toString(), files::warn);
    }
  }

  List<String> lines() {
    return text.lines().toList();
  }

  boolean isNamedAsTable() {
    return name.matches("(?is).*\\.[ct]sv");
  }

  InputException error(long line, String problem) {
    return new InputException(name, line, problem);
  }

  InputException error(String problem) {
    return new InputException(name + ": " + problem);
  }

  void warn(String message) {
    warnings.accept(name + ": " + message);
  }

  void warn(long line, String message) {
    warnings.accept(name + " line " + line + ": " + message);
  }

  /** Runs one step of parsing, and blames this line for whatever it refuses. */
  <T> T at(long line, Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException | InputException e) {
      throw error(line, String.valueOf(e.getMessage()));
    }
  }
}
