package dev.ringway.cli.command;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.records.Dump;
import dev.ringway.store.Store;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Print one value.",
      "A pipe or a file gets exactly its bytes. The exit status is 1 if the key has no value."
    },
    footer = {"  ringway get ./users user:42", "  ringway get ./images logo > logo.png"})
final class GetCommand implements Subcommand {
  @Mixin ClusterArgument cluster;

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  String key = "";

  @Override
  public int run(Terminal terminal) {
    Optional<byte[]> value;
    try (Store store = cluster.open()) {
      value = store.get(key);
    }
    if (value.isEmpty()) {
      return notFound(key, terminal);
    }
    if (terminal.outIsScreen()) {
      show(value.get(), terminal);
    } else {
      terminal.out().write(value.get());
    }
    return DONE;
  }

  static int notFound(String key, Terminal terminal) {
    terminal.tell("key " + InputException.quote(key) + " not found");
    return FAILED;
  }

  private static void show(byte[] value, Terminal terminal) {
    Optional<String> text = Dump.text(value);
    if (text.isEmpty()) {
      terminal.warn("the value is not text, so a screen gets it in Base64");
    }
    terminal.print(
        List.of(text.orElseGet(() -> Base64.getEncoder().encodeToString(value)).split("\n", -1)));
  }
}
