package dev.ringway.cli.command;

import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {"Delete one key.", "The exit status is 1 if it had no value."},
    footer = {"  ringway delete ./users user:42"})
final class DeleteCommand implements Subcommand {
  @Mixin ClusterArgument cluster;

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  String key = "";

  @Override
  public int run(Terminal terminal) {
    try (Store store = cluster.open()) {
      return store.delete(key) ? DONE : GetCommand.notFound(key, terminal);
    }
  }
}
