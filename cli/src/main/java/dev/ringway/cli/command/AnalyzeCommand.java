package dev.ringway.cli.command;

import dev.ringway.Placement;
import dev.ringway.analysis.Analysis;
import dev.ringway.analysis.KeySample;
import dev.ringway.analysis.Keys;
import dev.ringway.analysis.Replication;
import dev.ringway.analysis.Views;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.HtmlOption;
import dev.ringway.cli.option.KeysOption;
import dev.ringway.cli.option.PlacementOptions;
import dev.ringway.cli.option.ReplicasOption;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.report.AnalysisReport;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Measure a placement's balance, failover, spread and load.",
      "Figures are exact where the strategy has arcs or slots, and say so if they are sampled."
          + " The default strategy is ring."
    },
    footer = {
      "  ringway analyze --nodes a,b,c",
      "  ringway analyze --nodes nutcracker.yml --keys keys.txt --html pool.html",
      "  ringway analyze ./users --format json"
    })
final class AnalyzeCommand implements Subcommand {
  @Parameters(arity = "0..1", paramLabel = "CLUSTER", description = PlacementOptions.CLUSTER_HELP)
  @Nullable String cluster;

  @Mixin PlacementOptions placementOptions;
  @Mixin KeysOption keys;

  @Option(
      names = "--clients",
      paramLabel = "N",
      description = "For spread and load: how many clients disagree. Default: ${DEFAULT-VALUE}.")
  int clients = Views.defaults().clients();

  @Option(
      names = "--visible",
      paramLabel = "FRACTION",
      description = "The part of the nodes that each of them knows. Default: ${DEFAULT-VALUE}.")
  double visible = Views.defaults().visible();

  @Mixin ReplicasOption replicas;
  @Mixin HtmlOption html;
  @Mixin EncodingOption encoding;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) throws IOException {
    Views views = new Views(clients, visible);
    TextFiles files = encoding.files(terminal);
    PlacementOptions.Source source = placementOptions.read(cluster, files, terminal);
    Placement placement = source.placement();
    Optional<Integer> copies = replicas.copies(placement);
    Optional<Keys> own =
        keys.keys(files, terminal).map(all -> copies.isPresent() ? KeySample.of(all) : all);
    Analysis analysis =
        own.map(all -> Analysis.of(placement, views, all))
            .orElseGet(() -> Analysis.of(placement, views));
    Optional<Replication> replication =
        copies.map(
            n ->
                own.map(all -> Replication.of(placement, n, all))
                    .orElseGet(() -> Replication.of(placement, n)));
    AnalysisReport report = new AnalysisReport(placement, analysis, replication);
    html.write(report::page, terminal, source.argument(), keys.file());
    format.print(terminal, report::lines, report::json);
    return DONE;
  }
}
