package dev.ringway.cli;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.output.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** PLACEMENT: nodes with the strategy flags, or a cluster. */
final class PlacementOptions {
  @Option(names = "--nodes", paramLabel = "NODES", description = NodeFileOptions.NODES_HELP)
  @Nullable String nodes;

  @Mixin StrategyOptions strategy;
  @Mixin NodeFileOptions nodeFile;

  /** Returns the placement, having shown its warnings. */
  Placement placement(TextFiles files, Terminal terminal) {
    if (nodes == null) {
      throw new InputException("give the placement, with --nodes NODES or --cluster CLUSTER");
    }
    NodeSet set = nodeFile.read(nodes, files);
    Placement placement =
        set.place(strategy.applyTo(set.strategy().orElse(Strategy.ring()), terminal));
    Warnings.show(placement, terminal);
    return placement;
  }
}
