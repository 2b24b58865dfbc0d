package dev.ringway.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Placement;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.KeyFile;
import dev.ringway.cli.input.Lines;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.PlacementOptions;
import dev.ringway.cli.output.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Print the node that owns each key.",
      "Each line is KEY<TAB>NODE. The default strategy is ring."
    },
    footer = {
      "  ringway locate --nodes a,b,c user:42 user:43",
      "  ringway locate --nodes a,b,c --replicas 2 -- -key-with-a-dash",
      "  ringway locate --nodes nutcracker.yml --pool sessions --keys keys.txt"
    })
final class LocateCommand implements Subcommand {
  @Parameters(paramLabel = "KEY", description = "The keys.")
  List<String> keys = new ArrayList<>();

  @Mixin PlacementOptions placementOptions;

  @Option(
      names = "--keys",
      paramLabel = "FILE",
      description = "A file with one key a line; - is standard input.")
  @Nullable String keyFile;

  @Option(
      names = "--replicas",
      paramLabel = "N",
      description = "Print N distinct nodes for each key, the owner first.")
  int replicas = 1;

  @Mixin EncodingOption encoding;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) throws IOException {
    if (keys.isEmpty() == (keyFile == null)) {
      throw new InputException("give keys either as arguments or with --keys FILE");
    }
    TextFiles files = encoding.files(terminal);
    Placement placement = placementOptions.read(null, files, terminal).placement();
    int nodes = placement.nodes().size();
    if (nodes == 1 && keys.size() > 1 && placementOptions.isOneWord()) {
      terminal.warn(
          "there is one node, and the words after it are taken as keys; separate nodes with commas");
    }
    if (replicas < 1 || replicas > nodes) {
      throw new InputException("--replicas must be from 1 to the number of nodes, " + nodes);
    }
    OwnerPrinter owners =
        format.isJson()
            ? new OwnerPrinter.AsJson(placement, replicas, terminal)
            : new OwnerPrinter.AsLines(placement, replicas, terminal);
    for (String key : keys) {
      byte[] bytes = key.getBytes(UTF_8);
      owners.print(bytes, 0, bytes.length);
    }
    if (keyFile != null) {
      try (Lines lines = KeyFile.open(files, keyFile)) {
        while (KeyFile.advance(lines)) {
          owners.print(lines.bytes(), lines.offset(), lines.length());
          // Whoever sends one key at a time waits for its answer.
          if (!lines.hasTextAtHand()) {
            terminal.out().flush();
          }
        }
      }
    }
    owners.finish();
    return DONE;
  }
}
