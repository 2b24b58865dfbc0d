package dev.ringway.cli.command;

import dev.ringway.Guarantee;
import dev.ringway.Layout;
import dev.ringway.Placement;
import dev.ringway.Range;
import dev.ringway.Strategy;
import dev.ringway.analysis.Comparison;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.nodes.NodeSet;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.HtmlOption;
import dev.ringway.cli.option.KeysOption;
import dev.ringway.cli.option.NodeFileOptions;
import dev.ringway.cli.option.PlacementOptions;
import dev.ringway.cli.option.StrategyOptions;
import dev.ringway.cli.option.TogetherOptions;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.report.ComparisonReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Put the strategies side by side on your nodes, and recommend one.",
      "Shows each one's balance, what adding and removing a node moves, and its memory."
    },
    footer = {
      "  ringway compare --nodes a,b,c",
      "  ringway compare ./users",
      "  ringway compare --nodes nutcracker.yml --keys keys.txt --html compare.html"
    })
final class CompareCommand implements Subcommand {
  @Parameters(arity = "0..1", paramLabel = "CLUSTER", description = PlacementOptions.CLUSTER_HELP)
  @Nullable String argument;

  @Option(names = "--nodes", paramLabel = "NODES", description = NodeFileOptions.NODES_HELP)
  @Nullable String nodes;

  @Option(names = "--cluster", paramLabel = "CLUSTER", description = PlacementOptions.CLUSTER_HELP)
  @Nullable String cluster;

  @Option(names = "--hash-tag", paramLabel = "XY", description = StrategyOptions.TAG_HELP)
  @Nullable String tag;

  @Option(names = "--together", paramLabel = "PREFIX", description = TogetherOptions.HELP)
  List<String> together = new ArrayList<>();

  @Mixin NodeFileOptions nodeFile;
  @Mixin KeysOption keys;
  @Mixin HtmlOption html;
  @Mixin EncodingOption encoding;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) throws IOException {
    TextFiles files = encoding.files(terminal);
    Optional<String> location = PlacementOptions.clusterOf(nodes, cluster, argument);
    String input = location.orElseGet(() -> Objects.requireNonNull(nodes));
    NodeSet set = location.isPresent() ? nodesOf(input) : nodeFile.read(input, files);
    List<Strategy> strategies = strategies(set);
    Comparison comparison =
        keys.keys(files, terminal)
            .map(own -> Comparison.of(set.nodes(), strategies, own))
            .orElseGet(() -> Comparison.of(set.nodes(), strategies));
    ComparisonReport report = new ComparisonReport(set.nodes(), comparison);
    html.write(report::page, terminal, input, keys.file());
    format.print(terminal, report::lines, report::json);
    return DONE;
  }

  private static NodeSet nodesOf(String cluster) {
    Placement placement = PlacementOptions.placementOf(cluster);
    Strategy strategy = placement.strategy();
    boolean history = !strategy.guarantees().contains(Guarantee.HISTORY_INDEPENDENT);
    List<Range> table =
        history ? placement.layout().map(Layout::ranges).orElse(List.of()) : List.of();
    return new NodeSet(placement.nodes(), Optional.of(strategy), table, true);
  }

  /** The file's own strategy comes first, unless its slot table is history that none could redo. */
  private List<Strategy> strategies(NodeSet set) {
    List<Strategy> strategies = new ArrayList<>();
    set.strategy().filter(own -> set.ranges().isEmpty()).ifPresent(strategies::add);
    String delimiters = tag != null ? tag : set.strategy().map(StrategyOptions::tagOf).orElse("");
    for (Strategy strategy : Comparison.strategies(set.nodes().size())) {
      strategies.add(delimiters.isEmpty() ? strategy : strategy.withHashTag(delimiters));
    }
    Set<String> prefixes = new HashSet<>(together);
    set.strategy().ifPresent(own -> prefixes.addAll(own.together()));
    return strategies.stream().map(strategy -> strategy.withTogether(prefixes)).distinct().toList();
  }
}
