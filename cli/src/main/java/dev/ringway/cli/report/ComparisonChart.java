package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Figures.ratio;

import dev.ringway.analysis.Comparison;
import dev.ringway.analysis.Comparison.Candidate;
import java.util.Optional;

/** One row for each strategy. A shorter bar is better, and a line marks the ideal. */
final class ComparisonChart {
  /** A bar is full at this multiple of the ideal, so that modulo does not flatten all others. */
  private static final double FULL = 2;

  private ComparisonChart() {}

  static Html of(Comparison comparison) {
    return Html.of(
        """
        <table class="comparison" style="--fair:{}%"><thead><tr><th>Strategy</th>\
        <th>Fullest node</th><th>Add one</th><th>Remove one</th>\
        <th class="number">Memory</th></tr></thead>
        <tbody>{}</tbody></table>""",
        100 / FULL, Html.join(comparison.candidates().stream().map(one -> row(one, comparison))));
  }

  private static Html row(Candidate candidate, Comparison comparison) {
    double peak = candidate.balance().peakToFair();
    double onAdd = candidate.movedOnAdd();
    double onRemove = candidate.movedOnRemove().orElse(0);
    return Html.of(
        """
        <tr class="{}"><th>{}<small>{}</small></th>{}{}{}<td class="number">{}</td></tr>""",
        comparison.recommended().equals(Optional.of(candidate.strategy())) ? "best" : "",
        ComparisonReport.label(candidate.strategy()),
        ComparisonReport.remarks(candidate),
        cell(ratio(peak) + "×", peak),
        cell(percent(onAdd), onAdd / comparison.idealOnAdd()),
        candidate.movedOnRemove().isEmpty()
            ? Html.of("<td></td>")
            : cell(percent(onRemove), onRemove / comparison.idealOnRemove().orElseThrow()),
        ComparisonReport.memory(candidate));
  }

  private static Html cell(String figure, double toIdeal) {
    return Html.of(
        "<td>{}<div class=\"track\"><i class=\"bar {}\" style=\"width:{}%\"></i></div></td>",
        figure, toIdeal > FULL ? "over" : "", 100 * Math.min(1, toIdeal / FULL));
  }
}
