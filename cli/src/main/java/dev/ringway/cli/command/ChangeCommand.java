package dev.ringway.cli.command;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.percent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Movement;
import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Progress;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Warnings;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Outcome;
import dev.ringway.store.Step;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What all commands that move keys share: the operator's flags, progress, Ctrl-C, the report. */
abstract class ChangeCommand implements Subcommand {
  /** Carries a change out, or returns nothing if there was none to make. */
  interface Change {
    Optional<Outcome> make(Store store, ChangeOptions options);
  }

  @Mixin ClusterArgument cluster;

  @Option(names = "--dry-run", description = "Run the checks and count the keys; change nothing.")
  boolean dryRun;

  @Option(names = "--rate", paramLabel = "N", description = "Move at most N keys a second.")
  @Nullable Long rate;

  @Option(
      names = "--discard-keys",
      paramLabel = "NAME",
      description = "Give up ALL KEYS of this node, which is gone for good. May be repeated.")
  List<String> discarded = new ArrayList<>();

  @Mixin FormatOption format;

  /** Reads the command's own arguments and files, before the cluster is opened. */
  abstract Change change(Terminal terminal);

  @Override
  public final int run(Terminal terminal) {
    ChangeOptions unlimited =
        ChangeOptions.defaults()
            .withDryRun(dryRun)
            .withDiscarded(discarded)
            .withWarnings(terminal::warn);
    ChangeOptions options = rate == null ? unlimited : unlimited.withRate(rate);
    Change change = change(terminal);
    return Interruption.guard(terminal, same -> make(change, options, terminal));
  }

  /** Returns options that show the move step on this progress bar. */
  static ChangeOptions showing(Progress bar, ChangeOptions options) {
    return options.withProgress(
        progress -> {
          if (progress.step() == Step.MOVE && progress.expectedKeys() > 0) {
            bar.update(progress.movedKeys(), progress.expectedKeys());
          }
        });
  }

  private int make(Change change, ChangeOptions options, Terminal terminal) {
    try (Store store = cluster.open()) {
      Optional<Outcome> outcome;
      try (Progress bar = terminal.progress("Moving keys")) {
        outcome = change.make(store, showing(bar, options));
      } catch (StoreException e) {
        if (!Thread.interrupted()) {
          throw e;
        }
        terminal.tell(
            store.status().stable()
                ? "interrupted; no change is under way"
                : "interrupted; the cluster is usable, and the change is unfinished: "
                    + cluster.howToFinish());
        return FAILED;
      }
      // A signal that came too late to stop the change must not spoil its report.
      Thread.interrupted();
      report(outcome, new StatusView(store.status(), cluster), terminal);
      return DONE;
    }
  }

  private void report(Optional<Outcome> outcome, StatusView status, Terminal terminal) {
    long keys = outcome.map(Outcome::movedKeys).orElse(0L);
    Optional<Movement> movement =
        outcome.map(done -> Movement.between(done.before(), done.after()));
    outcome.ifPresent(done -> Warnings.show(done.after(), terminal));
    if (format.isJson()) {
      ObjectNode json =
          Json.object()
              .put("movedKeys", keys)
              .put("dryRun", dryRun)
              .put("moved", movement.map(Movement::moved).orElse(0.0))
              .put("ideal", movement.map(Movement::ideal).orElse(0.0));
      Json.print(terminal, json.setAll(status.json()));
      return;
    }
    terminal.print(
        movement
            .map(
                moved ->
                    "%s %s. The change gives %s of all keys a new owner; the ideal is %s."
                        .formatted(
                            dryRun ? "Would move" : "Moved",
                            count(keys, "key"),
                            percent(moved.moved()),
                            percent(moved.ideal())))
            .orElse("No change is unfinished, so there is nothing to do."));
    terminal.print(dryRun ? List.of("This was a dry run: nothing was changed.") : status.lines());
  }
}
