package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Figures.plain;
import static dev.ringway.cli.output.Figures.ratio;
import static dev.ringway.cli.output.Table.left;
import static dev.ringway.cli.output.Table.right;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Placement;
import dev.ringway.analysis.Analysis;
import dev.ringway.analysis.Balance;
import dev.ringway.analysis.Balance.Share;
import dev.ringway.analysis.Failover;
import dev.ringway.analysis.Failover.Failure;
import dev.ringway.analysis.Replication;
import dev.ringway.analysis.Spread;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** What {@code analyze} found. */
public final class AnalysisReport {
  private static final int HEIRS_SHOWN = 2;
  private static final String CLUSTER_FAILOVER =
      "In Redis Cluster a failed master's slots go to one of its replicas, never to other masters.";

  private final Placement placement;
  private final Balance balance;
  private final Failover failover;
  private final Spread spread;
  private final Optional<ReplicationReport> copies;
  private final boolean redisCluster;

  /** Presents the analysis of this placement. */
  public AnalysisReport(Placement placement, Analysis analysis, Optional<Replication> replication) {
    this.placement = placement;
    this.balance = analysis.balance();
    this.copies = replication.map(ReplicationReport::new);
    this.redisCluster = placement.strategy().name().equals("redis-cluster");
    this.failover =
        redisCluster ? new Failover(analysis.failover().basis(), List.of()) : analysis.failover();
    this.spread = analysis.spread();
  }

  /** Returns the report for a terminal. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(count(balance.nodes().size(), "node") + " by " + placement.strategy());
    lines.add("");
    lines.addAll(table().lines());
    lines.add("");
    Share fullest = Wording.fullest(balance);
    Share emptiest = Wording.emptiest(balance);
    lines.add("Balance (" + Wording.basis(balance.basis()) + ")");
    lines.add(
        "  The fullest node, %s, has %s times its fair share; the emptiest, %s, has %s."
            .formatted(
                fullest.node().name(),
                ratio(fullest.toFair()),
                emptiest.node().name(),
                ratio(emptiest.toFair())));
    Wording.chance(balance).ifPresent(sentence -> lines.add("  " + sentence));
    failover
        .worst()
        .ifPresent(
            worst ->
                lines.addAll(
                    List.of(
                        "Failover (" + Wording.basis(failover.basis()) + ")",
                        "  " + describe(worst))));
    if (redisCluster) {
      lines.addAll(List.of("Failover", "  " + CLUSTER_FAILOVER));
    }
    lines.add("Spread and load (" + Wording.basis(spread.basis()) + ")");
    describeSpread().forEach(sentence -> lines.add("  " + sentence));
    copies.ifPresent(report -> lines.addAll(report.lines()));
    return lines;
  }

  /** Returns the report for a program. */
  public ObjectNode json() {
    ObjectNode json = Json.object();
    Json.describe(placement.strategy(), json);
    Wording.basis(balance.basis(), json)
        .put("peakToFair", balance.peakToFair())
        .put("lowToFair", balance.lowToFair())
        .put("peakByChance", balance.peakByChance());
    ArrayNode nodes = json.putArray("nodes");
    for (int i = 0; i < balance.nodes().size(); i++) {
      Wording.share(balance.basis(), balance.nodes().get(i), nodes.addObject())
          .put("load", spread.loads().get(i).share());
    }
    ObjectNode failures = Wording.basis(failover.basis(), json.putObject("failover"));
    failures.put("worstOverload", failover.worst().map(Failure::overload).orElse(null));
    ArrayNode each = failures.putArray("failures");
    failover.failures().forEach(failure -> describe(failure, each.addObject()));
    Wording.basis(spread.basis(), json.putObject("spread"))
        .put("clients", spread.clients())
        .put("visibleNodes", spread.visibleNodes())
        .put("mean", spread.mean())
        .put("max", spread.max())
        .put("peakLoadToFair", spread.peakLoadToFair());
    copies.ifPresent(report -> report.addTo(json.putObject("replicas")));
    return json;
  }

  /** Returns the report for a browser. */
  public String page(String origin) {
    Page page = new Page(placement.nodes());
    Share fullest = Wording.fullest(balance);
    Share emptiest = Wording.emptiest(balance);
    page.figure(
        "Fullest node",
        ratio(fullest.toFair()) + "×",
        "its fair share, on " + fullest.node().name());
    page.figure(
        "Emptiest node",
        ratio(emptiest.toFair()) + "×",
        "its fair share, on " + emptiest.node().name());
    failover
        .worst()
        .ifPresent(
            worst ->
                page.figure(
                    "Worst overload",
                    ratio(worst.overload()) + "×",
                    "if " + worst.node() + " fails"));
    page.figure("Spread", ratio(spread.mean()), "nodes a key, if clients disagree");
    page.placement(List.of(placement), List.of(balance), List.of(placement.strategy().name()));
    failover
        .worst()
        .ifPresent(
            worst ->
                page.section(
                    "If a node fails",
                    describe(worst) + " Figures are " + Wording.basis(failover.basis()) + ".",
                    FailoverChart.of(failover, page.palette())));
    if (redisCluster) {
      page.section("If a node fails", CLUSTER_FAILOVER, Html.EMPTY);
    }
    page.section(
        "Spread and load",
        String.join(" ", describeSpread()) + " Figures are " + Wording.basis(spread.basis()) + ".",
        ShareChart.of(
            List.of(new Balance(spread.basis(), spread.loads())), "Load", page.palette()));
    copies.ifPresent(report -> report.addTo(page));
    return page.render(
        origin,
        "How keys fall on " + count(balance.nodes().size(), "node"),
        placement.strategy() + " · " + Wording.basis(balance.basis()));
  }

  private Table table() {
    Table table =
        new Table(
            left("NODE"),
            right("WEIGHT"),
            right("KEYS"),
            right("SHARE"),
            right("FAIR"),
            right("OF FAIR"),
            right("LOAD"),
            right("OVERLOAD"),
            left("IF IT FAILS, ITS KEYS GO TO"));
    for (int i = 0; i < balance.nodes().size(); i++) {
      Share share = balance.nodes().get(i);
      Optional<Failure> failure =
          failover.failures().isEmpty()
              ? Optional.empty()
              : Optional.of(failover.failures().get(i));
      table.row(
          share.node().name(),
          plain(share.node().weight()),
          Wording.keys(balance.basis(), share.share()),
          percent(share.share()),
          percent(share.fair()),
          ratio(share.toFair()),
          percent(spread.loads().get(i).share()),
          failure.map(one -> ratio(one.overload())).orElse(""),
          failure.map(one -> heirs(one, name -> name)).orElse(""));
    }
    return table;
  }

  static String heirs(Failure failure, UnaryOperator<String> shown) {
    int more = failure.heirCount() - HEIRS_SHOWN;
    return failure.heirs().stream()
            .limit(HEIRS_SHOWN)
            .map(heir -> shown.apply(heir.node()) + " " + percent(heir.share()))
            .collect(Collectors.joining(", "))
        + (more > 0 ? " and " + count(more) + " more" : "");
  }

  private static String describe(Failure worst) {
    return "At worst, when %s fails, %s carries %s times its fair share."
        .formatted(worst.node(), worst.fullest(), ratio(worst.overload()));
  }

  private static void describe(Failure failure, ObjectNode json) {
    json.put("node", failure.node())
        .put("fullest", failure.fullest())
        .put("overload", failure.overload());
    // A tree of a hundred heirs for each of thousands of nodes would not fit a small heap.
    json.put("heirCount", failure.heirCount()).putPOJO("heirs", failure.heirs());
  }

  private List<String> describeSpread() {
    return List.of(
        "With %s, each knowing %s of the nodes, a key lands on %s nodes (at most %d)."
            .formatted(
                count(spread.clients(), "client"),
                count(spread.visibleNodes()),
                ratio(spread.mean()),
                spread.max()),
        "The busiest node then receives %s times its fair share of distinct keys."
            .formatted(ratio(spread.peakLoadToFair())),
        "A node's load is the share of all keys that any of them sends to it, so loads sum to %s."
            .formatted(percent(spread.mean())));
  }
}
