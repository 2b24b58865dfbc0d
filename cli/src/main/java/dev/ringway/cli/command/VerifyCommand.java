package dev.ringway.cli.command;

import static dev.ringway.cli.output.Figures.count;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.OutputException;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.records.Dump;
import dev.ringway.store.Status;
import dev.ringway.store.Store;
import dev.ringway.store.Stray;
import dev.ringway.store.Verification;
import java.util.Base64;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Prove that every key is on its owner alone.",
      "Reads every key of every node, and lists the strays: keys on a node that does not own"
          + " them. The exit status is 1 if there are any, a node fails, or a change is unfinished."
    },
    footer = {"  ringway verify ./users", "  ringway verify ./cache --drop-strays"})
final class VerifyCommand implements Subcommand {
  private static final int MAX_STRAYS_IN_JSON = 10_000;

  @Mixin ClusterArgument cluster;

  @Option(
      names = "--drop-strays",
      description = "Delete the strays first. No read sees them, but they may be the only copies.")
  boolean dropStrays;

  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) {
    ArrayNode strays = Json.object().arrayNode();
    try (Store store = cluster.open()) {
      long dropped = dropStrays ? store.dropStrays(lister(true, strays, terminal)) : 0;
      Verification result = store.verify(lister(false, strays, terminal));
      NodeKeysView nodes = new NodeKeysView(result.nodes());
      if (format.isJson()) {
        ObjectNode json =
            Json.object()
                .put("ok", result.ok())
                .put("strayKeys", result.strayKeys())
                .put("pendingKeys", result.pendingKeys())
                .put("droppedKeys", dropped);
        nodes.addTo(json);
        Json.print(terminal, json.set("strays", strays));
      } else {
        terminal.print(nodes.lines(node -> ""));
        terminal.print("");
        terminal.print(
            (dropStrays ? "Dropped " + count(dropped, "stray key") + ". " : "")
                + verdict(result, store));
      }
      nodes.tellProblems(terminal);
      return result.ok() ? DONE : FAILED;
    } catch (OutputException e) {
      // Only a list of faults is long enough to outlast its reader, and that is no pass.
      if (e.readerLeft()) {
        return FAILED;
      }
      throw e;
    }
  }

  private String verdict(Verification result, Store store) {
    if (result.ok()) {
      return "OK: " + count(result.keys(), "key") + ", each on its owner alone.";
    }
    if (!result.stable()) {
      return store
          .status()
          .change()
          .map(change -> underWay(change, result))
          .orElse("FAILED: the cluster changed meanwhile; verify it again.");
    }
    return result.strayKeys() > 0
        ? "FAILED: " + count(result.strayKeys(), "stray key") + "; --drop-strays deletes them."
        : "FAILED: not every node could be read.";
  }

  private String underWay(Status.Change change, Verification result) {
    String pending = count(result.pendingKeys(), "key");
    return change.running()
        ? "FAILED: a change is running, with %s to move; verify again when it has ended."
            .formatted(pending)
        : "FAILED: a change is unfinished, with %s to move; %s."
            .formatted(pending, cluster.howToFinish());
  }

  private Consumer<Stray> lister(boolean dropped, ArrayNode strays, Terminal terminal) {
    return stray -> {
      synchronized (strays) {
        if (!format.isJson()) {
          terminal.print(
              "%s '%s' on %s, owned by %s"
                  .formatted(
                      dropped ? "Dropped" : "Stray",
                      stray.displayKey(),
                      stray.node(),
                      stray.owner()));
        } else if (strays.size() < MAX_STRAYS_IN_JSON) {
          ObjectNode json = strays.addObject();
          Dump.text(stray.key())
              .ifPresentOrElse(
                  key -> json.put("key", key),
                  () -> json.put("keyBase64", Base64.getEncoder().encodeToString(stray.key())));
          json.put("node", stray.node()).put("owner", stray.owner()).put("dropped", dropped);
        }
      }
    };
  }
}
