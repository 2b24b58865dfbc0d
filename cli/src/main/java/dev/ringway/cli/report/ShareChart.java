package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Figures.ratio;
import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingDouble;

import dev.ringway.analysis.Balance;
import dev.ringway.analysis.Balance.Share;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Each node's share as a bar against the fair line; with two balances, the earlier one beneath. */
final class ShareChart {
  /** Up to this many nodes keep their order; more are ranked, under an outline of them all. */
  private static final int FEW_NODES = 12;

  private static final int OUTLINE_COLUMNS = 100;

  /** Leaves room beyond the fair line for its label. */
  private static final double LEAST_SCALE = 1.2;

  private final List<Balance> balances;
  private final int last;
  private final Palette palette;
  private final double scale;

  private ShareChart(List<Balance> balances, Palette palette) {
    this.balances = balances;
    this.last = balances.size() - 1;
    this.palette = palette;
    this.scale =
        1.04 * balances.stream().mapToDouble(Balance::peakToFair).reduce(LEAST_SCALE, Math::max);
  }

  static Html of(List<Balance> balances, String heading, Palette palette) {
    return new ShareChart(balances, palette).render(heading);
  }

  private Html render(String heading) {
    List<NodeShares> nodes = NodeShares.of(balances);
    boolean many = nodes.size() > FEW_NODES;
    List<NodeShares> rows =
        many
            ? nodes.stream()
                .sorted(
                    comparing(NodeShares::changed)
                        .thenComparingDouble(node -> node.in(last).map(Share::toFair).orElse(0.0))
                        .reversed())
                .toList()
            : nodes;
    return Html.of(
        """
        <div class="shares">{}<div class="scroll"><table style="--fair:{}%">
        <thead><tr><th>Node</th><th class="wide"><span class="fair">fair</span></th>{}\
        <th class="number">{}</th><th class="number">Of fair</th></tr></thead>
        <tbody>{}</tbody></table></div></div>""",
        many ? outline() : Html.EMPTY,
        100 / scale,
        last > 0 ? Html.of("<th class=\"number spare\">Before</th>") : Html.EMPTY,
        heading,
        Html.join(rows.stream().map(this::row)));
  }

  private Html row(NodeShares node) {
    Optional<Share> now = node.in(last);
    Optional<Share> was = last > 0 ? node.in(0) : Optional.empty();
    return Html.of(
        """
        <tr {} tabindex="0"><th>{}</th><td class="track">{}{}</td>{}\
        <td class="number">{}</td><td class="number">{}</td></tr>""",
        palette.mark(node.node().name()),
        Palette.label(node.node().name()),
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
        "<i class=\"{}\" style=\"width:{}%\"></i>", classes, 100 * share.toFair() / scale);
  }

  /** Returns the nodes from fullest to emptiest as columns; of very many, evenly spaced ones. */
  private Html outline() {
    List<Share> ranked =
        balances.get(last).nodes().stream()
            .sorted(comparingDouble(Share::toFair).reversed())
            .toList();
    int columns = Math.min(OUTLINE_COLUMNS, ranked.size());
    Html bars =
        Html.join(
            IntStream.range(0, columns)
                .mapToObj(
                    column -> {
                      Share share =
                          ranked.get(column * (ranked.size() - 1) / Math.max(1, columns - 1));
                      return Html.of(
                          "<i data-node=\"{}\" style=\"height:{}%\"></i>",
                          palette.number(share.node().name()), 100 * share.toFair() / scale);
                    }));
    return Html.of(
        """
        <div class="outline" style="--fair:{}%">{}</div>
        <p class="axis"><span>fullest {}×</span><span>emptiest {}×</span></p>""",
        100 / scale,
        bars,
        ratio(ranked.get(0).toFair()),
        ratio(ranked.get(ranked.size() - 1).toFair()));
  }
}
