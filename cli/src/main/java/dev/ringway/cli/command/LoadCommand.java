package dev.ringway.cli.command;

import static dev.ringway.cli.output.Figures.count;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.RecordOptions;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Progress;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.records.Batches;
import dev.ringway.cli.records.Loader;
import dev.ringway.store.Store;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Store the records of a file.",
      "The file is JSON Lines as dump writes it, CSV or TSV of key and value, or any table or"
          + " JSON objects with --key. A bad line stops the load, with every record before it"
          + " stored. Of a repeated key the last value stays."
    },
    footer = {
      "  ringway load ./users pairs.csv",
      "  ringway load ./users people.csv --key email --encoding windows-1252",
      "  ringway load ./users copy.tsv --tsv postgres",
      "  ringway dump ./old | ringway load ./new -"
    })
final class LoadCommand implements Subcommand {
  @Mixin ClusterArgument cluster;

  @Parameters(index = "1", paramLabel = "FILE", description = "The records; - is standard input.")
  String file = "";

  @Mixin RecordOptions records;
  @Mixin EncodingOption encoding;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) {
    return Interruption.guard(terminal, this::load);
  }

  private int load(Terminal terminal) throws IOException {
    try (Batches batches = new Batches(encoding.files(terminal), file, records.format(false));
        Store store = cluster.open();
        Loader loader = new Loader()) {
      try (Progress progress = terminal.progress("Loading").inBytes()) {
        loader.load(batches, store, progress);
      } catch (RuntimeException | IOException | InterruptedException | OutOfMemoryError e) {
        int status = new FailureReporter(terminal, List.of()).report(e);
        terminal.tell(howFar(loader));
        return status;
      }
      long loaded = loader.records();
      long repeated = loader.repeatedKeys();
      long nulls = batches.skippedNulls();
      String skipped = nulls == 0 ? "" : " Skipped " + count(nulls, "row") + " with a null.";
      ObjectNode json = Json.object().put("records", loaded).put("repeatedKeys", repeated);
      format.print(
          terminal,
          () -> List.of(summary(loaded, repeated) + skipped),
          () -> nulls == 0 ? json : json.put("skippedNulls", nulls));
      return DONE;
    }
  }

  static String summary(long records, long repeated) {
    String loaded = "Loaded " + count(records, "record");
    return repeated == 0
        ? loaded + "."
        : "%s: %s, and %s whose last value stays."
            .formatted(
                loaded, count(records - repeated, "distinct key"), count(repeated, "repeated key"));
  }

  private static String howFar(Loader loader) {
    if (loader.records() == 0) {
      return loader.inDoubt()
          ? "some records may have been loaded; loading the file again is safe"
          : "nothing was loaded";
    }
    return "loaded %s, up to the one on line %d; %s; loading the file again is safe"
        .formatted(
            count(loader.records(), "record"),
            loader.lastLine(),
            loader.inDoubt() ? "some later ones may be loaded too" : "the rest was not loaded");
  }
}
