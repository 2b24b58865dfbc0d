package dev.ringway.cli.command;

import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Status;
import dev.ringway.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Show a cluster's nodes, their keys and replicas, and any unfinished change.",
      "The exit status is 1 if a node cannot be read, or refuses writes."
    },
    footer = {"  ringway status ./users", "  ringway status ./users --format json"})
final class StatusCommand implements Subcommand {
  @Mixin ClusterArgument cluster;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) {
    try (Store store = cluster.open()) {
      Status status = store.status();
      StatusView view = new StatusView(status, new ReplicationView(store.replication()), cluster);
      format.print(terminal, view::lines, view::json);
      return new NodeKeysView(status.nodes()).tellProblems(terminal) ? FAILED : DONE;
    }
  }
}
