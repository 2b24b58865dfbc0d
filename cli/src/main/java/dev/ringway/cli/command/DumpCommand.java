package dev.ringway.cli.command;

import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.output.Progress;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.records.Dump;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import java.io.IOException;
import java.util.Iterator;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Print every record as JSON Lines.",
      "Redis keys of every type are included, and load restores them. What is not UTF-8 goes in keyBase64 or valueBase64, and an expiry in expiresAt."
    },
    footer = {"  ringway dump ./users > users.jsonl"})
final class DumpCommand implements Subcommand {
  private static final int PROGRESS_EVERY = 10_000;

  @Mixin ClusterArgument cluster;

  @Override
  public int run(Terminal terminal) throws IOException {
    try (Store store = cluster.open();
        Stream<Entry> scan = store.export();
        Dump dump = new Dump(terminal.out());
        Progress progress = terminal.progress("Dumping")) {
      long written = 0;
      for (Iterator<Entry> entries = scan.iterator(); entries.hasNext(); ) {
        dump.write(entries.next());
        if (++written % PROGRESS_EVERY == 0 && !terminal.outIsScreen()) {
          progress.update(written, Progress.UNKNOWN);
        }
      }
    }
    return DONE;
  }
}
