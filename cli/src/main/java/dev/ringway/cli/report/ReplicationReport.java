package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Figures.ratio;
import static dev.ringway.cli.output.Table.left;
import static dev.ringway.cli.output.Table.right;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.analysis.Balance;
import dev.ringway.analysis.Balance.Share;
import dev.ringway.analysis.Replication;
import dev.ringway.analysis.Replication.ZoneLoss;
import dev.ringway.cli.output.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The part of what {@code analyze} found that is about copies and zones. */
record ReplicationReport(Replication replication) {
  private static final List<String> HEADINGS =
      List.of(
          "If this zone fails",
          "Nodes",
          "Rerouted",
          "Lose a copy",
          "Lose all",
          "Fewest left",
          "Overload");

  List<String> lines() {
    Balance balance = replication.balance();
    List<String> lines =
        new ArrayList<>(List.of("", title() + " (" + Wording.basis(balance.basis()) + ")", ""));
    Table shares =
        new Table(left("NODE"), left("ZONE"), right("COPIES"), right("FAIR"), right("OF FAIR"));
    for (Share share : balance.nodes()) {
      shares.row(
          share.node().name(),
          share.node().zone().orElse(""),
          percent(share.share()),
          percent(share.fair()),
          ratio(share.toFair()));
    }
    lines.addAll(shares.lines());
    if (!replication.losses().isEmpty()) {
      Table losses =
          new Table(
              IntStream.range(0, HEADINGS.size())
                  .mapToObj(i -> new Table.Column(HEADINGS.get(i).toUpperCase(Locale.ROOT), i > 0))
                  .toArray(Table.Column[]::new));
      replication.losses().forEach(loss -> losses.row(cells(loss).toArray(String[]::new)));
      lines.add("");
      lines.addAll(losses.lines());
    }
    return lines;
  }

  void addTo(ObjectNode json) {
    Balance balance = replication.balance();
    Wording.basis(balance.basis(), json)
        .put("copies", replication.copies())
        .put("peakToFair", balance.peakToFair());
    ArrayNode nodes = json.putArray("nodes");
    for (Share share : balance.nodes()) {
      nodes
          .addObject()
          .put("name", share.node().name())
          .put("share", share.share())
          .put("fair", share.fair());
    }
    ArrayNode losses = json.putArray("zoneLosses");
    for (ZoneLoss loss : replication.losses()) {
      losses
          .addObject()
          .put("zone", loss.zone().orElse(null))
          .put("nodes", loss.nodes())
          .put("rerouted", loss.rerouted())
          .put("degraded", loss.degraded())
          .put("lost", loss.lost())
          .put("fewestLeft", loss.fewestLeft())
          .put("fullest", loss.fullest())
          .put("overload", loss.overload());
    }
  }

  void addTo(Page page) {
    Balance balance = replication.balance();
    page.section(
        title(),
        "Each node's share of all copies, " + Wording.basis(balance.basis()) + ".",
        ShareChart.of(List.of(balance), "Copies", page.palette()));
    if (!replication.losses().isEmpty()) {
      page.section(
          "If a zone fails",
          "Percentages are of all keys. The overload is the fullest survivor's multiple of its fair share.",
          Html.of(
              "<div class=\"scroll\"><table class=\"zones\"><thead>{}</thead><tbody>{}</tbody></table></div>",
              row("<th>{}</th>", HEADINGS),
              Html.join(
                  replication.losses().stream().map(loss -> row("<td>{}</td>", cells(loss))))));
    }
  }

  private String title() {
    return replication.copies() == 1
        ? "1 copy of each key"
        : replication.copies() + " copies of each key";
  }

  private static Html row(String cell, List<String> texts) {
    return Html.of("<tr>{}</tr>", Html.join(texts.stream().map(text -> Html.of(cell, text))));
  }

  private static List<String> cells(ZoneLoss loss) {
    return List.of(
        loss.zone().orElse("(no zone)"),
        count(loss.nodes()),
        percent(loss.rerouted()),
        percent(loss.degraded()),
        percent(loss.lost()),
        count(loss.fewestLeft()),
        ratio(loss.overload()));
  }
}
