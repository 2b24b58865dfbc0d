package dev.ringway.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.RecordOptions;
import dev.ringway.cli.output.Figures;
import dev.ringway.cli.output.Progress;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.records.Batches;
import dev.ringway.cli.records.Batches.Batch;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Load a file, add a node, remove another, and check every record.",
      "Works on a temporary cluster of three SQLite files, which is deleted afterwards. Takes up"
          + " to a million records, and picks a key column if none is given."
    },
    footer = {"  ringway demo", "  ringway demo people.csv --key email"})
final class DemoCommand implements Subcommand {
  private static final int GENERATED_RECORDS = 30_000;

  /** The demo remembers a fingerprint of each record, where {@code load} remembers nothing. */
  private static final int MAX_RECORDS = 1_000_000;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "CSV, TSV, JSON Lines or plain lines. Default: generated records.")
  @Nullable String file;

  @Mixin RecordOptions records;
  @Mixin EncodingOption encoding;

  @Override
  public int run(Terminal terminal) {
    return Interruption.guard(terminal, this::inTemporaryFolder);
  }

  private int inTemporaryFolder(Terminal terminal) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("ringway-demo");
    try (Store store = Store.create(folder.resolve("cluster"), Demo.NODES)) {
      Demo demo = new Demo(store, terminal);
      if (file == null) {
        demo.put(
            IntStream.rangeClosed(1, GENERATED_RECORDS).mapToObj(DemoCommand::generated).toList());
      } else {
        load(file, demo, terminal);
      }
      return demo.tell() ? DONE : FAILED;
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path path : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(path);
        }
      }
    }
  }

  private void load(String name, Demo demo, Terminal terminal) throws InterruptedException {
    int room = MAX_RECORDS;
    try (Batches batches = new Batches(encoding.files(terminal), name, records.format(true));
        Progress progress = terminal.progress("Loading").inBytes()) {
      for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
        List<Entry> entries = batch.entries();
        demo.put(entries.subList(0, Math.min(room, entries.size())));
        room -= entries.size();
        if (room < 0) {
          break;
        }
        progress.update(batch.bytesRead(), batch.size());
      }
    }
    if (room == MAX_RECORDS) {
      throw new InputException(InputException.quote(name) + " has no records");
    }
    if (room < 0) {
      terminal.warn(
          "the demo takes the first " + Figures.count(MAX_RECORDS) + " records; load takes all");
    }
  }

  private static Entry generated(int id) {
    String value = "{\"id\":" + id + ",\"visits\":" + id * 7919 % 1000 + "}";
    return Entry.of("user:" + id, value.getBytes(UTF_8));
  }
}
