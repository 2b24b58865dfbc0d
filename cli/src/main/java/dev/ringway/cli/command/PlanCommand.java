package dev.ringway.cli.command;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.analysis.KeySample;
import dev.ringway.analysis.Keys;
import dev.ringway.analysis.Plan;
import dev.ringway.analysis.ReplicaMovement;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.nodes.NodeEdits;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.nodes.Notation;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.HtmlOption;
import dev.ringway.cli.option.KeysOption;
import dev.ringway.cli.option.PlacementOptions;
import dev.ringway.cli.option.ReplicasOption;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Warnings;
import dev.ringway.cli.report.PlanReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Show what a change would move, and from whom to whom.",
      "All the changes given count as one step. Nothing is touched. The default strategy is ring."
          + " With a cluster, the strategy flags are part of the change."
    },
    footer = {
      "  ringway plan --nodes a,b,c --add d",
      "  ringway plan ./cache --strategy slots",
      "  ringway plan ./users --remove a --weight b=2 --html plan.html",
      "  ringway plan --nodes nutcracker.yml --to nutcracker-new.yml --keys keys.txt"
    })
final class PlanCommand implements Subcommand {
  @Parameters(arity = "0..1", paramLabel = "CLUSTER", description = PlacementOptions.CLUSTER_HELP)
  @Nullable String cluster;

  @Option(
      names = "--add",
      paramLabel = "NODE",
      description = "Add a node, by name or as your file writes a server. May be repeated.")
  List<String> added = new ArrayList<>();

  @Option(names = "--zone", paramLabel = "ZONE", description = NodeEdits.ZONE_HELP)
  @Nullable String zone;

  @Option(names = "--remove", paramLabel = "NAME", description = "Remove a node. May be repeated.")
  List<String> removed = new ArrayList<>();

  @Option(names = "--weight", paramLabel = "NAME=W", description = NodeEdits.WEIGHT_HELP)
  List<String> weights = new ArrayList<>();

  @Option(
      names = "--to",
      paramLabel = "NODES",
      description = "All nodes after the change, in any form that --nodes takes.")
  @Nullable String to;

  @Mixin PlacementOptions placementOptions;
  @Mixin KeysOption keys;
  @Mixin ReplicasOption replicas;
  @Mixin HtmlOption html;
  @Mixin EncodingOption encoding;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) throws IOException {
    if (zone != null && added.isEmpty()) {
      throw new InputException("--zone goes with --add");
    }
    TextFiles files = encoding.files(terminal);
    PlacementOptions.Source source = placementOptions.readForChange(cluster, files, terminal);
    if (to == null
        && !edited()
        && !(source.isCluster() && placementOptions.strategy().anyGiven())) {
      throw new InputException(
          "give a change: --add, --remove, --weight, --to, or for a cluster --strategy");
    }
    Placement before = source.placement();
    Placement after = after(source, files, terminal);
    if (!after.warnings().equals(before.warnings())) {
      Warnings.show(after, terminal);
    }
    Movement movement = Movement.between(before, after);
    Optional<Integer> copies = replicas.copies(before, after);
    Optional<Keys> own =
        keys.keys(files, terminal).map(all -> copies.isPresent() ? KeySample.of(all) : all);
    Plan plan = own.map(all -> Plan.of(movement, all)).orElseGet(() -> Plan.of(movement));
    Optional<ReplicaMovement> copying =
        copies.map(
            n ->
                own.map(all -> ReplicaMovement.between(before, after, n, all))
                    .orElseGet(() -> ReplicaMovement.between(before, after, n)));
    PlanReport report = new PlanReport(movement, plan, copying);
    html.write(report::page, terminal, source.argument(), to, keys.file());
    format.print(terminal, report::lines, report::json);
    return DONE;
  }

  private Placement after(PlacementOptions.Source source, TextFiles files, Terminal terminal) {
    Placement before = source.placement();
    NodeSet target =
        to == null ? NodeSet.of(before.nodes()) : placementOptions.nodeFile().read(to, files);
    Strategy own = target.strategy().orElse(before.strategy());
    List<String> together = before.strategy().together();
    // The flags have already shaped the placement of a list or a file, but not that of a cluster.
    Strategy strategy =
        source.isCluster()
            ? placementOptions.strategy().applyTo(own.withTogether(together), terminal)
            : target.strategy().isEmpty()
                ? own
                : placementOptions.strategy().applyTo(own, terminal).withTogether(together);
    if (!edited()) {
      return target.follow(before, strategy);
    }
    List<Node> nodes =
        new NodeEdits(
                target.nodesAfter(before),
                target.strategy().isPresent() ? Notation.of(target, strategy) : source.notation())
            .remove(removed)
            .add(added, zone, terminal::warn)
            .reweight(weights)
            .nodes();
    return target.ranges().isEmpty()
        ? NodeSet.of(nodes).follow(before, strategy)
        : target.follow(before, strategy).withNodes(nodes);
  }

  private boolean edited() {
    return !added.isEmpty() || !removed.isEmpty() || !weights.isEmpty();
  }
}
