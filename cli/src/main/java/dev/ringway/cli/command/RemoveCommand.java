package dev.ringway.cli.command;

import dev.ringway.cli.nodes.NodeEdits;
import dev.ringway.cli.output.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Move all keys off some nodes, and remove them.",
      "Reads and writes go on meanwhile. The last node cannot be removed."
    },
    footer = {
      "  ringway remove ./users a --dry-run",
      "  ringway remove ./cache b --discard-keys b     (b is gone, and its keys with it)"
    })
final class RemoveCommand extends ChangeCommand {
  @Parameters(index = "1..*", arity = "1..*", paramLabel = "NAME", description = "The nodes.")
  List<String> names = new ArrayList<>();

  @Override
  Change change(Terminal terminal) {
    return (store, options) ->
        Optional.of(
            store.change(
                now -> now.withNodes(new NodeEdits(now.nodes()).remove(names).nodes()), options));
  }
}
