package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Figures.ratio;

import dev.ringway.analysis.Comparison;
import dev.ringway.analysis.Comparison.Candidate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** One row for each strategy, and one for the ideal. A shorter bar is better, and none is cut. */
final class ComparisonChart {
  /** Moved shares span a factor of a thousand, so their bars are logarithmic, from here. */
  private static final double LEAST_OF_IDEAL = 0.25;

  /** Maps a column's figures to the widths of its bars. */
  private record Scale(double ideal, DoubleUnaryOperator length, double longest) {
    static Scale of(double ideal, DoubleStream figures, DoubleUnaryOperator length) {
      return new Scale(ideal, length, length.applyAsDouble(figures.reduce(ideal, Math::max)));
    }

    static Scale logarithmic(double ideal, DoubleStream figures) {
      return of(ideal, figures, share -> Math.log1p(share / ideal / LEAST_OF_IDEAL));
    }

    Html cell(String text, double figure) {
      return Html.of(
          "<td>{}<div class=\"track\" style=\"--fair:{}%\"><i class=\"bar\" style=\"width:{}%\"></i></div></td>",
          text,
          100 * length.applyAsDouble(ideal) / longest,
          100 * length.applyAsDouble(figure) / longest);
    }
  }

  private final Comparison comparison;
  private final Scale peaks;
  private final Scale adds;
  private final Scale removals;

  private ComparisonChart(Comparison comparison) {
    List<Candidate> all = comparison.candidates();
    this.comparison = comparison;
    this.peaks =
        Scale.of(1, all.stream().mapToDouble(one -> one.balance().peakToFair()), peak -> peak);
    this.adds =
        Scale.logarithmic(comparison.idealOnAdd(), all.stream().mapToDouble(Candidate::movedOnAdd));
    this.removals =
        Scale.logarithmic(
            comparison.idealOnRemove().orElse(1),
            all.stream().flatMapToDouble(one -> one.movedOnRemove().stream()));
  }

  static Html of(Comparison comparison) {
    return new ComparisonChart(comparison).render();
  }

  private Html render() {
    return Html.of(
        """
        <table class="comparison"><thead><tr><th>Strategy</th>\
        <th>Fullest node</th><th>Add one</th><th>Remove one</th>\
        <th class="number">Memory</th></tr></thead>
        <tbody><tr class="ideal"><th>The ideal</th>{}<td></td></tr>
        {}</tbody></table>""",
        cells(1, comparison.idealOnAdd(), comparison.idealOnRemove()),
        Html.join(comparison.candidates().stream().map(this::row)));
  }

  private Html row(Candidate candidate) {
    return Html.of(
        "<tr class=\"{}\"><th>{}<small>{}</small></th>{}<td class=\"number\">{}</td></tr>",
        comparison.recommended().equals(Optional.of(candidate.strategy())) ? "best" : "",
        ComparisonReport.label(candidate.strategy()),
        ComparisonReport.remarks(candidate),
        cells(candidate.balance().peakToFair(), candidate.movedOnAdd(), candidate.movedOnRemove()),
        ComparisonReport.memory(candidate));
  }

  private Html cells(double peak, double onAdd, OptionalDouble onRemove) {
    return Html.of(
        "{}{}{}",
        peaks.cell(ratio(peak) + "×", peak),
        adds.cell(percent(onAdd), onAdd),
        onRemove.isEmpty()
            ? Html.of("<td></td>")
            : removals.cell(percent(onRemove.getAsDouble()), onRemove.getAsDouble()));
  }
}
