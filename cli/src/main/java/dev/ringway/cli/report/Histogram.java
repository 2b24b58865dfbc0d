package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.ratio;

import dev.ringway.analysis.Balance;
import java.util.List;
import java.util.stream.IntStream;

/** How many nodes hold how much, for more nodes than a reader can take in one by one. */
final class Histogram {
  private static final int BINS = 31;

  /** Keeps differences of a hundredth of a percent from filling the picture. */
  private static final double LEAST_REACH = 0.05;

  private final double low;
  private final double step;

  private Histogram(List<Balance> balances) {
    this.low =
        Math.max(
            0,
            balances.stream().mapToDouble(Balance::lowToFair).reduce(1 - LEAST_REACH, Math::min));
    this.step =
        (balances.stream().mapToDouble(Balance::peakToFair).reduce(1 + LEAST_REACH, Math::max)
                - low)
            / BINS;
  }

  /** Returns a histogram for each balance, all on one scale. */
  static Html of(List<Balance> balances, List<String> captions) {
    Histogram axis = new Histogram(balances);
    List<int[]> counts = balances.stream().map(axis::counts).toList();
    int tallest = counts.stream().flatMapToInt(IntStream::of).max().orElseThrow();
    return Html.of(
        "<div class=\"histograms\">{}</div>",
        Html.join(
            IntStream.range(0, counts.size())
                .mapToObj(i -> axis.render(captions.get(i), counts.get(i), tallest))));
  }

  private int[] counts(Balance balance) {
    int[] counts = new int[BINS];
    balance
        .nodes()
        .forEach(share -> counts[Math.min(BINS - 1, (int) ((share.toFair() - low) / step))]++);
    return counts;
  }

  private Html render(String caption, int[] counts, int tallest) {
    return Html.of(
        """
        <p class="axis"><b>{}</b><span>tallest bar: {}</span></p>
        <div class="histogram" role="img" aria-label="Nodes by their share" style="--fair:{}%">{}</div>
        <p class="axis"><span>{}×</span><span>of the fair share (dashed)</span><span>{}×</span></p>""",
        caption,
        count(IntStream.of(counts).max().orElseThrow(), "node"),
        100 * (1 - low) / (step * BINS),
        Html.join(IntStream.range(0, BINS).mapToObj(bin -> bar(bin, counts[bin], tallest))),
        ratio(low),
        ratio(low + step * BINS));
  }

  /** A lone outlier among thousands must still show. */
  private Html bar(int bin, int nodes, int tallest) {
    return Html.of(
        "<i title=\"{} from {}× to {}×\" style=\"height:{}%\"></i>",
        count(nodes, "node"),
        ratio(low + bin * step),
        ratio(low + (bin + 1) * step),
        nodes == 0 ? 0.0 : Math.max(1.5, 100.0 * nodes / tallest));
  }
}
