package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.ratio;
import static java.util.Comparator.comparingDouble;

import dev.ringway.analysis.Failover;
import dev.ringway.analysis.Failover.Failure;
import dev.ringway.analysis.Failover.Heir;

/** For each node, worst first, a bar divided among those that take its keys. */
final class FailoverChart {
  private static final int MAX_ROWS = 8;
  private static final int MAX_SEGMENTS = 12;

  private FailoverChart() {}

  static Html of(Failover failover, Palette palette) {
    int rows = palette.isCrowded() ? MAX_ROWS : failover.failures().size();
    return Html.of(
        """
        <div class="scroll"><table><thead><tr><th>Fails</th><th class="wide">Its keys go to</th>\
        <th class="spare"></th><th class="number">Overload</th></tr></thead>
        <tbody>{}</tbody></table></div>{}""",
        Html.join(
            failover.failures().stream()
                .sorted(comparingDouble(Failure::overload).reversed())
                .limit(rows)
                .map(failure -> row(failure, palette))),
        failover.failures().size() > rows
            ? Html.of("<p class=\"axis\">The {} worst failures.</p>", MAX_ROWS)
            : Html.EMPTY);
  }

  private static Html row(Failure failure, Palette palette) {
    return Html.of(
        """
        <tr {}><th>{}</th><td><div class="split">{}</div></td>\
        <td class="spare quiet"><span class="clip">{}</span></td><td class="number">{}×</td></tr>""",
        palette.mark(failure.node()),
        Palette.label(failure.node()),
        Html.join(failure.heirs().stream().limit(MAX_SEGMENTS).map(heir -> segment(heir, palette))),
        AnalysisReport.heirs(failure, palette::shortName),
        ratio(failure.overload()));
  }

  private static Html segment(Heir heir, Palette palette) {
    return Html.of(
        "<i title=\"{}\" style=\"--c:{};width:{}%\"></i>",
        heir.node(), palette.colour(heir.node()), 100 * heir.share());
  }
}
