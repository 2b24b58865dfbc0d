package dev.ringway.cli.option;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Warnings;
import dev.ringway.store.Store;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** PLACEMENT: nodes with the strategy flags, or a cluster. */
public final class PlacementOptions {
  @Option(names = "--nodes", paramLabel = "NODES", description = NodeFileOptions.NODES_HELP)
  @Nullable String nodes;

  @Option(
      names = "--cluster",
      paramLabel = "CLUSTER",
      description =
          "Instead of --nodes, the placement of a cluster: a folder, or zk://HOST:PORT/PATH.")
  @Nullable String cluster;

  @Mixin StrategyOptions strategy;
  @Mixin NodeFileOptions nodeFile;

  public StrategyOptions strategy() {
    return strategy;
  }

  public NodeFileOptions nodeFile() {
    return nodeFile;
  }

  /** Returns the placement, having shown its warnings. */
  public Placement placement(TextFiles files, Terminal terminal) {
    Placement placement;
    if (nodes != null && cluster == null) {
      NodeSet set = nodeFile.read(nodes, files);
      placement = set.place(strategy.applyTo(set.strategy().orElse(Strategy.ring()), terminal));
    } else if (nodes != null || cluster == null) {
      throw new InputException("give either --nodes NODES or --cluster CLUSTER");
    } else if (strategy.anyGiven()) {
      throw new InputException(
          "a cluster has its own strategy; `ringway apply --dry-run` tries another");
    } else {
      try (Store store = Store.open(cluster)) {
        placement = store.placement();
      }
    }
    Warnings.show(placement, terminal);
    return placement;
  }
}
