package dev.ringway.cli.command;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.nodes.NodeText;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Outcome;
import dev.ringway.store.Status;
import dev.ringway.store.Store;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Give one node another address, as after a failover.",
      "The node's data must be there already, and no key moves. This works while a change is"
          + " unfinished too, also for a node that is joining."
    },
    footer = {
      "  ringway set-address ./cache b=redis://cache-b2:6379",
      "  ringway set-address ./cache b=redis+sentinel://s1:26379,s2:26379,s3:26379/b"
    })
final class SetAddressCommand extends ChangeCommand {
  @Parameters(index = "1", paramLabel = "NAME=ADDRESS", description = "The node, and where it is.")
  String argument = "";

  @Override
  Change change(Terminal terminal) {
    Node given = NodeText.node(argument);
    if (given.address().isEmpty()) {
      throw new InputException("set-address takes NAME=ADDRESS, not " + quote(argument));
    }
    return (store, options) -> {
      Outcome done = store.change(now -> readdress(holding(given, now, store), given), options);
      // It may have been made to the target of an unfinished change, but is not that change.
      return Optional.of(new Outcome(done.after(), done.after(), 0, done.warnings()));
    };
  }

  /**
   * Returns a placement that has the node. The status is read inside the edit, so it is no older
   * than the state that is being edited, and a change that was aborted cannot be started anew.
   */
  private static Placement holding(Node given, Placement now, Store store) {
    if (now.node(given.name()).isPresent()) {
      return now;
    }
    Status status = store.status();
    return status
        .change()
        .map(Status.Change::target)
        .filter(target -> target.node(given.name()).isPresent())
        .or(() -> Optional.of(status.placement()).filter(p -> p.node(given.name()).isPresent()))
        .orElseThrow(
            () -> new InputException("unknown node " + quote(given.name()) + "; see status"));
  }

  private static Placement readdress(Placement placement, Node given) {
    String address = given.address().orElseThrow();
    return placement.withNodes(
        placement.nodes().stream()
            .map(node -> node.name().equals(given.name()) ? node.withAddress(address) : node)
            .toList());
  }
}
