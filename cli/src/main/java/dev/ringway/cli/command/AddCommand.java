package dev.ringway.cli.command;

import dev.ringway.Node;
import dev.ringway.cli.nodes.NodeDoubts;
import dev.ringway.cli.nodes.NodeEdits;
import dev.ringway.cli.output.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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

  @Option(names = "--zone", paramLabel = "ZONE", description = NodeEdits.ZONE_HELP)
  @Nullable String zone;

  @Override
  Change change(Terminal terminal) {
    List<Node> added = new NodeEdits(List.of()).add(nodes, zone, terminal::warn).nodes();
    NodeDoubts.checkFiles(added, terminal::warn);
    return (store, options) ->
        Optional.of(
            store.change(
                now ->
                    now.withNodes(
                        new NodeEdits(now.nodes()).addAll(added).reweight(weights).shards()),
                options));
  }
}
