package dev.ringway.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Store one value.",
    footer = {"  ringway put ./users user:42 Ada", "  ringway put ./users -- offset --1"})
final class PutCommand implements Subcommand {
  @Mixin ClusterArgument cluster;

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  String key = "";

  @Parameters(index = "2", paramLabel = "VALUE", description = "Its value.")
  String value = "";

  @Override
  public int run(Terminal terminal) {
    try (Store store = cluster.open()) {
      store.put(key, value.getBytes(UTF_8));
    }
    return DONE;
  }
}
