package dev.ringway.cli.command;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.analysis.Plan;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.nodes.NodeEdits;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.HtmlOption;
import dev.ringway.cli.option.KeysOption;
import dev.ringway.cli.option.PlacementOptions;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Warnings;
import dev.ringway.cli.report.PlanReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Show what a change of nodes would move, and from whom to whom.",
      "All the changes given count as one step. Nothing is touched. The default strategy is ring."
    },
    footer = {
      "  ringway plan --nodes a,b,c --add d",
      "  ringway plan --cluster ./users --remove a --weight b=2 --html plan.html",
      "  ringway plan --nodes nutcracker.yml --to nutcracker-new.yml --keys keys.txt"
    })
final class PlanCommand implements Subcommand {
  @Option(names = "--add", paramLabel = "NODE", description = "Add a node. May be repeated.")
  List<String> added = new ArrayList<>();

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
  @Mixin HtmlOption html;
  @Mixin EncodingOption encoding;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) throws IOException {
    if (to == null && !edited()) {
      throw new InputException("give a change: --add, --remove, --weight or --to");
    }
    TextFiles files = encoding.files(terminal);
    Placement before = placementOptions.placement(files, terminal);
    Placement after = after(before, files, terminal);
    if (!after.warnings().equals(before.warnings())) {
      Warnings.show(after, terminal);
    }
    Movement movement = Movement.between(before, after);
    Plan plan =
        keys.keys(files, terminal)
            .map(own -> Plan.of(movement, own))
            .orElseGet(() -> Plan.of(movement));
    PlanReport report = new PlanReport(movement, plan);
    html.write(report::page, terminal);
    format.print(terminal, report::lines, report::json);
    return DONE;
  }

  private Placement after(Placement before, TextFiles files, Terminal terminal) {
    NodeSet target =
        to == null ? NodeSet.of(before.nodes()) : placementOptions.nodeFile().read(to, files);
    Strategy strategy =
        target
            .strategy()
            .map(
                own ->
                    placementOptions
                        .strategy()
                        .applyTo(own, terminal)
                        .withTogether(before.strategy().together()))
            .orElse(before.strategy());
    if (!edited()) {
      return target.follow(before, strategy);
    }
    List<Node> nodes =
        new NodeEdits(target.nodesAfter(before))
            .remove(removed)
            .add(added)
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
