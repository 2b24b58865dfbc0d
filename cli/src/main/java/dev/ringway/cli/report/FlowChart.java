package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.percent;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingDouble;

import dev.ringway.Movement.Flow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Ribbons from senders to receivers, as wide as what flows. Small parties are lumped together. */
final class FlowChart {
  private static final int MAX_PARTIES = 8;
  private static final double RIBBONS_HEIGHT = 190;

  /** Leaves room for a label beside even the thinnest ribbon. */
  private static final double GAP = 20;

  private final List<Flow> flows;
  private final Palette palette;
  private final double pixelsPerShare;
  private final Side senders;
  private final Side receivers;
  private final double height;

  private FlowChart(List<Flow> flows, Palette palette) {
    this.flows = flows;
    this.palette = palette;
    this.pixelsPerShare = RIBBONS_HEIGHT / flows.stream().mapToDouble(Flow::share).sum();
    this.senders = new Side(Flow::from);
    this.receivers = new Side(Flow::to);
    this.height = RIBBONS_HEIGHT + GAP * Math.max(senders.size(), receivers.size());
  }

  static Html of(List<Flow> flows, Palette palette) {
    return new FlowChart(flows, palette).render();
  }

  private Html render() {
    double[][] amounts = new double[senders.size()][receivers.size()];
    flows.forEach(
        flow -> amounts[senders.party(flow.from())][receivers.party(flow.to())] += flow.share());
    double[] left = senders.tops();
    double[] right = receivers.tops();
    List<Html> ribbons = new ArrayList<>();
    for (int from = 0; from < left.length; from++) {
      for (int to = 0; to < right.length; to++) {
        double width = amounts[from][to] * pixelsPerShare;
        if (width > 0) {
          ribbons.add(ribbon(from, to, left[from], right[to], width));
          left[from] += width;
          right[to] += width;
        }
      }
    }
    return Html.of(
        """
        <div class="flows" style="height:{}px"><div class="senders">{}</div>
        <svg viewBox="0 0 100 {}" preserveAspectRatio="none" role="img" aria-label="Flows">{}</svg>
        <div class="receivers">{}</div></div>""",
        height,
        senders.labels(),
        height,
        Html.join(ribbons.stream()),
        receivers.labels());
  }

  private Html ribbon(int from, int to, double y0, double y1, double width) {
    double thick = Math.max(0.6, width);
    return Html.of(
        "<path {} data-to=\"{}\" d=\"M0 {}C50 {} 50 {} 100 {}V{}C50 {} 50 {} 0 {}Z\"><title>{} to {}: {}</title></path>",
        senders.mark(from),
        receivers.isLump(to) ? "" : palette.number(receivers.name(to)),
        y0,
        y0,
        y1,
        y1,
        y1 + thick,
        y1 + thick,
        y0 + thick,
        y0 + thick,
        senders.name(from),
        receivers.name(to),
        percent(width / pixelsPerShare));
  }

  /** The senders or the receivers, the largest first; a last party stands for any others. */
  private final class Side {
    private final Map<String, Double> totals;
    private final List<String> named;
    private final double[] amounts;

    Side(Function<Flow, String> end) {
      this.totals =
          flows.stream().collect(groupingBy(end, TreeMap::new, summingDouble(Flow::share)));
      this.named =
          totals.entrySet().stream()
              .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
              .limit(totals.size() > MAX_PARTIES ? MAX_PARTIES - 1 : MAX_PARTIES)
              .map(Map.Entry::getKey)
              .toList();
      this.amounts = new double[Math.min(MAX_PARTIES, totals.size())];
      totals.forEach((name, share) -> amounts[party(name)] += share);
    }

    int size() {
      return amounts.length;
    }

    int party(String name) {
      return named.contains(name) ? named.indexOf(name) : named.size();
    }

    boolean isLump(int party) {
      return party == named.size();
    }

    String name(int party) {
      return isLump(party) ? count(totals.size() - named.size(), "other") : named.get(party);
    }

    Html mark(int party) {
      return isLump(party) ? Html.of("style=\"--c:var(--faint)\"") : palette.mark(name(party));
    }

    double[] tops() {
      double[] tops = new double[size()];
      double y = (height - RIBBONS_HEIGHT - GAP * (size() - 1)) / 2;
      for (int party = 0; party < tops.length; party++) {
        tops[party] = y;
        y += amounts[party] * pixelsPerShare + GAP;
      }
      return tops;
    }

    Html labels() {
      double[] tops = tops();
      return Html.join(
          IntStream.range(0, size())
              .mapToObj(
                  party ->
                      Html.of(
                          """
                          <div {}><p style="top:{}px;height:{}px"><span class="clip">{}</span>\
                          <span class="quiet">{}</span></p></div>""",
                          mark(party),
                          tops[party],
                          Math.max(1, amounts[party] * pixelsPerShare),
                          isLump(party) ? name(party) : palette.shortName(name(party)),
                          percent(amounts[party]))));
    }
  }
}
