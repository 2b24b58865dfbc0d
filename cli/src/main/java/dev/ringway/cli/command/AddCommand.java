package dev.ringway.cli.command;

import dev.ringway.cli.nodes.NodeEdits;
import dev.ringway.cli.output.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Add nodes, and move their keys to them.",
      "Reads and writes go on meanwhile. Ctrl-C stops in a state that resume or abort completes."
    },
    footer = {
      "  ringway add ./users d",
      "  ringway add ./cache d=redis://cache-d:6379 --weight d=2 --rate 10000"
    })
final class AddCommand extends ChangeCommand {
  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "NODE",
      description = "NAME, or NAME=ADDRESS with a redis://, rediss:// or jdbc: address.")
  List<String> nodes = new ArrayList<>();

  @Option(names = "--weight", paramLabel = "NAME=W", description = NodeEdits.WEIGHT_HELP)
  List<String> weights = new ArrayList<>();

  @Override
  Change change(Terminal terminal) {
    return (store, options) ->
        Optional.of(
            store.change(
                now ->
                    now.withNodes(new NodeEdits(now.nodes()).add(nodes).reweight(weights).shards()),
                options));
  }
}
