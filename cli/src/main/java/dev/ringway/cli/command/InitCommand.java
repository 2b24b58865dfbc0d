package dev.ringway.cli.command;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.nodes.NodeDoubts;
import dev.ringway.cli.nodes.NodeEdits;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.NodeFileOptions;
import dev.ringway.cli.option.StrategyOptions;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Warnings;
import dev.ringway.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Create a cluster, or adopt a twemproxy pool.",
      "A node without an address is an SQLite file in the cluster's folder. Keys that servers"
          + " already hold stay where they are. The strategy is the file's own, or else slots."
    },
    footer = {
      "  ringway init ./users --nodes a,b,c",
      "  ringway init ./cache --nodes a=redis://cache-a:6379,b=redis://cache-b:6379",
      "  ringway init zk://zookeeper:2181/sessions --nodes nutcracker.yml"
    })
final class InitCommand implements Subcommand {
  @Mixin ClusterArgument cluster;

  @Option(
      names = "--nodes",
      required = true,
      paramLabel = "NODES",
      description = NodeFileOptions.NODES_HELP)
  String nodes = "";

  @Mixin StrategyOptions strategy;
  @Mixin NodeFileOptions nodeFile;
  @Mixin EncodingOption encoding;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) {
    NodeSet set = nodeFile.read(nodes, encoding.files(terminal));
    boolean embedded =
        new NodeEdits(set.nodes()).shards().stream().allMatch(node -> node.address().isEmpty());
    if (embedded && set.strategy().isPresent()) {
      terminal.warn("the file names no Redis servers to adopt, so the nodes start as empty files");
    } else if (embedded) {
      NodeDoubts.checkFiles(set.nodes(), terminal::warn);
    }
    Placement placement =
        set.place(strategy.applyTo(set.strategy().orElse(Strategy.slots()), terminal));
    Warnings.show(placement, terminal);
    try (Store store = Store.create(cluster.location(), placement)) {
      if (StrategyOptions.tagOf(placement.strategy()) == null && onRedis(placement)) {
        terminal.warn(
            "without --hash-tag {}, keys such as {user1}:a and {user1}:b may lie on different"
                + " nodes, so a transaction or script that uses both can fail at any change");
      }
      StatusView status = new StatusView(store.status(), cluster);
      if (!format.isJson()) {
        terminal.print("Created cluster " + cluster.shown() + ".");
      }
      format.print(terminal, status::lines, status::json);
    }
    return DONE;
  }

  private static boolean onRedis(Placement placement) {
    return placement.nodes().stream()
        .flatMap(node -> node.address().stream())
        .anyMatch(address -> address.startsWith("redis"));
  }
}
