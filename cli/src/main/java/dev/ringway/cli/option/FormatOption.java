package dev.ringway.cli.option;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Terminal;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** {@code --format}, for commands that report. */
public final class FormatOption {
  enum Format {
    TEXT,
    JSON;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (the default) or json.")
  Format format = Format.TEXT;

  public boolean isJson() {
    return format == Format.JSON;
  }

  /** Prints a result in the chosen form. */
  public void print(Terminal terminal, Supplier<List<String>> text, Supplier<JsonNode> json) {
    if (isJson()) {
      Json.print(terminal, json.get());
    } else {
      terminal.print(text.get());
    }
  }
}
