package dev.ringway.cli.command;

import dev.ringway.Placement;
import dev.ringway.analysis.Analysis;
import dev.ringway.analysis.Views;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.HtmlOption;
import dev.ringway.cli.option.KeysOption;
import dev.ringway.cli.option.PlacementOptions;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.report.AnalysisReport;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Measure a placement's balance, failover, spread and load.",
      "Figures are exact where the strategy has arcs or slots, and say so if they are sampled."
          + " The default strategy is ring."
    },
    footer = {
      "  ringway analyze --nodes a,b,c",
      "  ringway analyze --nodes nutcracker.yml --keys keys.txt --html pool.html",
      "  ringway analyze --cluster ./users --format json"
    })
final class AnalyzeCommand implements Subcommand {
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

  @Mixin HtmlOption html;
  @Mixin EncodingOption encoding;
  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) throws IOException {
    Views views = new Views(clients, visible);
    TextFiles files = encoding.files(terminal);
    Placement placement = placementOptions.placement(files, terminal);
    Analysis analysis =
        keys.keys(files, terminal)
            .map(own -> Analysis.of(placement, views, own))
            .orElseGet(() -> Analysis.of(placement, views));
    AnalysisReport report = new AnalysisReport(placement, analysis);
    html.write(report::page, terminal);
    format.print(terminal, report::lines, report::json);
    return DONE;
  }
}
