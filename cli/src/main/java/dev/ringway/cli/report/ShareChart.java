package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Figures.ratio;
import static java.util.Comparator.comparing;

import dev.ringway.analysis.Balance;
import dev.ringway.analysis.Balance.Share;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Each node's share of all keys as a bar, with a mark at its fair share; with two balances, the
 * earlier one beneath. Of many nodes it shows the distribution and the outliers.
 */
final class ShareChart {
  /** Up to this many nodes keep their order, and more are ranked. */
  private static final int FEW_NODES = 12;

  private static final int OUTLIERS = 4;

  private final int last;
  private final List<NodeShares> nodes;
  private final String heading;
  private final Palette palette;
  private final double scale;

  private ShareChart(List<Balance> balances, String heading, Palette palette) {
    this.last = balances.size() - 1;
    this.nodes = new ArrayList<>(NodeShares.of(balances));
    this.heading = heading;
    this.palette = palette;
    this.scale =
        1.04
            * balances.stream()
                .flatMap(balance -> balance.nodes().stream())
                .mapToDouble(share -> Math.max(share.share(), share.fair()))
                .max()
                .orElseThrow();
    if (nodes.size() > FEW_NODES) {
      nodes.sort(
          comparing(NodeShares::changed)
              .thenComparingDouble(node -> node.in(last).map(Share::toFair).orElse(0.0))
              .reversed());
    }
  }

  static Html of(List<Balance> balances, String heading, Palette palette) {
    ShareChart chart = new ShareChart(balances, heading, palette);
    if (!palette.isCrowded()) {
      return chart.table(chart.rows(chart.nodes));
    }
    return Html.of(
        "<div class=\"placement\">{}{}</div>\n<details><summary>All {}</summary>{}</details>",
        Histogram.of(balances, balances.size() > 1 ? List.of("Before", "After") : List.of(heading)),
        chart.table(chart.outliers()),
        count(chart.nodes.size(), "node"),
        chart.table(chart.rows(chart.nodes)));
  }

  /** Returns the first nodes that change, the fullest of the others, and the emptiest. */
  private Html outliers() {
    int changed = (int) nodes.stream().filter(NodeShares::changed).count();
    List<NodeShares> top = new ArrayList<>(nodes.subList(0, Math.min(changed, OUTLIERS)));
    int bottom = nodes.size() - OUTLIERS;
    top.addAll(nodes.subList(Math.min(changed, bottom), Math.min(changed + OUTLIERS, bottom)));
    return Html.of(
        "{}\n<tr><td class=\"quiet gap\" colspan=\"{}\">{}</td></tr>\n{}",
        rows(top),
        4 + last,
        count(bottom - top.size(), "more node"),
        rows(nodes.subList(bottom, nodes.size())));
  }

  private Html table(Html rows) {
    return Html.of(
        """
        <div class="scroll shares"><table>
        <thead><tr><th>Node</th><th class="wide"><span class="spare">Dashed: fair</span></th>{}\
        <th class="number">{}</th><th class="number">Of fair</th></tr></thead>
        <tbody>{}</tbody></table></div>""",
        last > 0 ? Html.of("<th class=\"number spare\">Before</th>") : Html.EMPTY,
        heading,
        rows);
  }

  private Html rows(List<NodeShares> some) {
    return Html.join(some.stream().map(this::row));
  }

  private Html row(NodeShares node) {
    Optional<Share> now = node.in(last);
    Optional<Share> was = last > 0 ? node.in(0) : Optional.empty();
    return Html.of(
        """
        <tr {} tabindex="0"><th>{}</th><td class="track" style="--fair:{}%">{}{}</td>{}\
        <td class="number">{}</td><td class="number">{}</td></tr>""",
        palette.mark(node.node().name()),
        Palette.label(node.node().name()),
        100 * now.map(Share::fair).orElse(0.0) / scale,
        now.map(share -> bar("bar", share)).orElse(Html.EMPTY),
        was.map(share -> bar("bar was", share)).orElse(Html.EMPTY),
        last > 0
            ? Html.of(
                "<td class=\"number spare quiet\">{}</td>",
                was.map(share -> percent(share.share())).orElse("added"))
            : Html.EMPTY,
        now.map(share -> percent(share.share())).orElse("removed"),
        now.map(share -> ratio(share.toFair()) + "×").orElse(""));
  }

  private Html bar(String classes, Share share) {
    return Html.of(
        "<i class=\"{}\" style=\"width:{}%\"></i>", classes, 100 * share.share() / scale);
  }
}
