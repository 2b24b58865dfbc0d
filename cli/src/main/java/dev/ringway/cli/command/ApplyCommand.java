package dev.ringway.cli.command;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.nodes.NodeEdits;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.NodeFileOptions;
import dev.ringway.cli.option.StrategyOptions;
import dev.ringway.cli.output.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Change nodes, weights, addresses or the strategy in one step.",
      "--nodes lists all nodes after the change. A node given no address keeps its own. A node"
          + " given another address must have its data there already, as after a failover;"
          + " set-address does that for one node alone."
    },
    footer = {
      "  ringway apply ./users --nodes nodes.txt --dry-run",
      "  ringway apply ./users --weight b=2",
      "  ringway apply ./cache --strategy slots",
      "  ringway apply ./cache --together rq:",
      "  ringway apply ./cache --nodes a,b=redis://cache-b2:6379,c"
    })
final class ApplyCommand extends ChangeCommand {
  @Option(names = "--nodes", paramLabel = "NODES", description = NodeFileOptions.NODES_HELP)
  @Nullable String nodes;

  @Option(names = "--weight", paramLabel = "NAME=W", description = NodeEdits.WEIGHT_HELP)
  List<String> weights = new ArrayList<>();

  @Mixin StrategyOptions strategy;
  @Mixin NodeFileOptions nodeFile;
  @Mixin EncodingOption encoding;

  @Override
  Change change(Terminal terminal) {
    if (nodes == null && weights.isEmpty() && !strategy.anyGiven() && discarded.isEmpty()) {
      throw new InputException("nothing to apply: give --nodes, --weight or a strategy flag");
    }
    NodeSet given = nodes == null ? null : nodeFile.read(nodes, encoding.files(terminal));
    return (store, options) ->
        Optional.of(
            store.change(
                now -> target(now, given == null ? NodeSet.of(now.nodes()) : given, terminal),
                options));
  }

  private Placement target(Placement now, NodeSet given, Terminal terminal) {
    Strategy base = given.strategy().orElse(now.strategy());
    // An old nutcracker.yml, edited after a failover, must not move every key back unasked.
    if (!base.name().equals(now.strategy().name())) {
      if (strategy.name() == null) {
        throw new InputException(
            "the file's strategy is %s, but the cluster's is %s; say which with --strategy"
                .formatted(base.name(), now.strategy().name()));
      }
      base = base.name().equals(strategy.name()) ? base : now.strategy();
    }
    // No file can name prefixes, so the cluster's own stay.
    return given
        .withNodes(new NodeEdits(given.nodesAfter(now)).reweight(weights).shards())
        .follow(now, strategy.applyTo(base.withTogether(now.strategy().together()), terminal));
  }
}
