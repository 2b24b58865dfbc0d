package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Figures.plain;
import static dev.ringway.cli.output.Figures.ratio;
import static dev.ringway.cli.output.Table.left;
import static dev.ringway.cli.output.Table.right;
import static java.util.Comparator.comparingDouble;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Movement;
import dev.ringway.Movement.Flow;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.analysis.Balance;
import dev.ringway.analysis.Balance.Share;
import dev.ringway.analysis.Plan;
import dev.ringway.analysis.ReplicaMovement;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/** What {@code plan} found. */
public final class PlanReport {
  private static final int FLOWS_SHOWN = 20;
  private static final int NAMES_IN_TITLE = 2;

  private final Placement before;
  private final Placement after;
  private final Plan plan;
  private final List<NodeShares> nodes;
  private final Optional<ReplicaMovement> copying;

  /** Presents the plan of this movement. */
  public PlanReport(Movement movement, Plan plan, Optional<ReplicaMovement> copying) {
    this.copying = copying;
    this.before = movement.before();
    this.after = movement.after();
    this.plan = plan;
    this.nodes = NodeShares.of(List.of(plan.before(), plan.after()));
  }

  /** Returns the report for a terminal. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(List.of(title() + ", by " + strategies(), ""));
    lines.addAll(nodeTable().lines());
    lines.add("");
    if (!plan.flows().isEmpty()) {
      lines.addAll(flowTable().lines());
      if (plan.flows().size() > FLOWS_SHOWN) {
        lines.add(
            "and " + count(plan.flows().size() - FLOWS_SHOWN) + " smaller; --format json has all");
      }
      lines.add("");
    }
    lines.add("Movement (" + Wording.basis(plan.basis()) + ")");
    lines.add("  Moved:    " + amount(plan.moved()) + " of all keys");
    lines.add("  Ideal:    " + amount(plan.ideal()));
    lines.add("  Needless: " + amount(plan.needless()) + ", between nodes that do not change");
    lines.add(
        "The fullest node goes from %s to %s times its fair share."
            .formatted(ratio(plan.before().peakToFair()), ratio(plan.after().peakToFair())));
    Wording.chance(plan.after()).ifPresent(lines::add);
    copying.ifPresent(
        copies ->
            lines.addAll(
                List.of(
                    "Copies (" + Wording.basis(copies.basis()) + ")", "  " + describe(copies))));
    return lines;
  }

  /** Returns the report for a program. */
  public ObjectNode json() {
    ObjectNode json =
        Wording.basis(plan.basis(), Json.object())
            .put("moved", plan.moved())
            .put("ideal", plan.ideal())
            .put("needless", plan.needless());
    Wording.keys(plan.basis(), plan.moved(), "movedKeys", json);
    ArrayNode flows = json.putArray("flows");
    for (Flow flow : plan.flows()) {
      ObjectNode one = flows.addObject().put("from", flow.from()).put("to", flow.to());
      Wording.keys(plan.basis(), flow.share(), "keys", one.put("share", flow.share()));
    }
    describe(before, plan.before(), json.putObject("before"));
    describe(after, plan.after(), json.putObject("after"));
    copying.ifPresent(
        copies ->
            Wording.basis(copies.basis(), json.putObject("replicas"))
                .put("copies", copies.copies())
                .put("moved", copies.moved())
                .put("keysAffected", copies.keysAffected())
                .put("mostOfOneKey", copies.mostOfOneKey()));
    return json;
  }

  /** Returns the report for a browser. */
  public String page(String origin) {
    Page page = new Page(nodes.stream().map(NodeShares::node).toList());
    String keys = Wording.keys(plan.basis(), plan.moved());
    page.figure(
        "Moved", percent(plan.moved()), keys.isEmpty() ? "of all keys" : keys + " of your keys");
    page.figure("Ideal", percent(plan.ideal()), "if all shares were fair");
    page.figure("Needless", percent(plan.needless()), "between unchanged nodes");
    page.figure(
        "Fullest node",
        ratio(plan.after().peakToFair()) + "×",
        "its fair share, from " + ratio(plan.before().peakToFair()) + "×");
    page.placement(
        List.of(before, after), List.of(plan.before(), plan.after()), List.of("Before", "After"));
    if (!plan.flows().isEmpty()) {
      page.section(
          "Who sends to whom",
          count(plan.flows().size(), "flow") + ", as shares of all keys.",
          FlowChart.of(plan.flows(), page.palette()));
    }
    copying.ifPresent(
        copies ->
            page.section(
                "Copies",
                describe(copies) + " Figures are " + Wording.basis(copies.basis()) + ".",
                Html.EMPTY));
    return page.render(origin, title(), strategies() + " · " + Wording.basis(plan.basis()));
  }

  private static String describe(ReplicaMovement copies) {
    return "With %d for each key, %s of all copies move. That touches %s of the keys, and moves at most %d of one key's."
        .formatted(
            copies.copies(),
            percent(copies.moved()),
            percent(copies.keysAffected()),
            copies.mostOfOneKey());
  }

  private String title() {
    List<String> parts = new ArrayList<>();
    name("adding", node -> node.in(0).isEmpty()).ifPresent(parts::add);
    name("removing", node -> node.in(1).isEmpty()).ifPresent(parts::add);
    name("reweighting", NodeShares::reweighted).ifPresent(parts::add);
    name("changing the zone of", NodeShares::rezoned).ifPresent(parts::add);
    if (!before.strategy().equals(after.strategy())) {
      parts.add("changing the strategy");
    }
    String title = parts.isEmpty() ? "keeping the same nodes" : String.join(", ", parts);
    return title.substring(0, 1).toUpperCase(Locale.ROOT) + title.substring(1);
  }

  private Optional<String> name(String verb, Predicate<NodeShares> which) {
    List<String> names = nodes.stream().filter(which).map(node -> node.node().name()).toList();
    String all =
        names.size() > NAMES_IN_TITLE
            ? count(names.size(), "node")
            : (names.size() == 1 ? "node " : "nodes ") + String.join(" and ", names);
    return names.isEmpty() ? Optional.empty() : Optional.of(verb + " " + all);
  }

  private String strategies() {
    return before.strategy().equals(after.strategy())
        ? before.strategy().toString()
        : before.strategy() + ", then " + after.strategy();
  }

  private String amount(double share) {
    String keys = Wording.keys(plan.basis(), share);
    return percent(share) + (keys.isEmpty() ? "" : " (" + keys + ")");
  }

  private Table nodeTable() {
    Table table =
        new Table(
            left("NODE"),
            right("WEIGHT"),
            right("BEFORE"),
            right("AFTER"),
            right("OF FAIR"),
            left(""));
    for (NodeShares node : nodes) {
      Optional<Node> was = node.in(0).map(Share::node);
      Optional<Share> is = node.in(1);
      table.row(
          node.node().name(),
          plain(node.node().weight()),
          node.in(0).map(share -> percent(share.share())).orElse("-"),
          is.map(share -> percent(share.share())).orElse("-"),
          is.map(share -> ratio(share.toFair())).orElse("-"),
          node.reweighted()
              ? "had weight " + plain(was.orElseThrow().weight())
              : was.isEmpty() ? "added" : is.isEmpty() ? "removed" : "");
    }
    return table;
  }

  private Table flowTable() {
    Table table = new Table(left("FROM"), left("TO"), right("SHARE"), right("KEYS"));
    plan.flows().stream()
        .sorted(comparingDouble(Flow::share).reversed())
        .limit(FLOWS_SHOWN)
        .forEach(
            flow ->
                table.row(
                    flow.from(),
                    flow.to(),
                    percent(flow.share()),
                    Wording.keys(plan.basis(), flow.share())));
    return table;
  }

  private static void describe(Placement placement, Balance balance, ObjectNode json) {
    Json.describe(placement.strategy(), json);
    ArrayNode shares =
        Wording.basis(balance.basis(), json)
            .put("peakToFair", balance.peakToFair())
            .putArray("nodes");
    balance.nodes().forEach(share -> Wording.share(balance.basis(), share, shares.addObject()));
  }
}
