package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Figures.ratio;
import static dev.ringway.cli.output.Table.left;
import static dev.ringway.cli.output.Table.right;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.analysis.Basis;
import dev.ringway.analysis.Comparison;
import dev.ringway.analysis.Comparison.Candidate;
import dev.ringway.analysis.Comparison.Omission;
import dev.ringway.cli.output.Figures;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code compare} found. */
public final class ComparisonReport {
  private final List<Node> nodes;
  private final Comparison comparison;

  /** Presents a comparison on these nodes. */
  public ComparisonReport(List<Node> nodes, Comparison comparison) {
    this.nodes = nodes;
    this.comparison = comparison;
  }

  /** Returns the report for a terminal. */
  public List<String> lines() {
    Table table =
        new Table(
            left("STRATEGY"),
            right("FULLEST"),
            right("ADD ONE"),
            right("REMOVE ONE"),
            right("MEMORY"),
            left(""));
    for (Candidate candidate : comparison.candidates()) {
      table.row(
          label(candidate.strategy()),
          ratio(candidate.balance().peakToFair()),
          percent(candidate.movedOnAdd()),
          percentIfAny(candidate.movedOnRemove()),
          memory(candidate),
          remarks(candidate));
    }
    table.row(
        "(ideal)",
        ratio(1),
        percent(comparison.idealOnAdd()),
        percentIfAny(comparison.idealOnRemove()),
        "",
        "");
    List<String> lines = new ArrayList<>(List.of(title(), ""));
    lines.addAll(table.lines());
    lines.add("");
    lines.addAll(notes());
    lines.add("");
    lines.addAll(advice());
    return lines;
  }

  /** Returns the report for a program. */
  public ObjectNode json() {
    ObjectNode json = Json.object().put("idealOnAdd", comparison.idealOnAdd());
    json.put("idealOnRemove", boxed(comparison.idealOnRemove()));
    ArrayNode strategies = json.putArray("strategies");
    for (Candidate candidate : comparison.candidates()) {
      ObjectNode one = strategies.addObject();
      Json.describe(candidate.strategy(), one);
      Wording.basis(candidate.balance().basis(), one)
          .put("peakToFair", candidate.balance().peakToFair())
          .put("peakByChance", candidate.balance().peakByChance())
          .put("movedOnAdd", candidate.movedOnAdd())
          .put("movedOnRemove", boxed(candidate.movedOnRemove()))
          .put("memoryBytes", candidate.memory().stream().boxed().findAny().orElse(null));
    }
    ArrayNode omitted = json.putArray("omitted");
    for (Omission omission : comparison.omissions()) {
      ObjectNode one = omitted.addObject();
      Json.describe(omission.strategy(), one);
      one.put("reason", omission.reason());
    }
    describe(comparison.recommended(), "recommended", json);
    describe(comparison.recommendedIfShared(), "recommendedIfShared", json);
    return json;
  }

  /** Returns the report for a browser. */
  public String page(String origin) {
    Page page = new Page(nodes);
    page.advice(advice());
    page.section(
        "Side by side",
        String.join(" ", notes())
            + " The dashed lines mark the ideal. The bars for keys moved are on a logarithmic scale.",
        ComparisonChart.of(comparison));
    for (Candidate candidate : comparison.candidates()) {
      Strategy strategy = candidate.strategy();
      if (comparison.recommended().equals(Optional.of(strategy))) {
        page.placement(
            List.of(strategy.place(nodes)), List.of(candidate.balance()), List.of(label(strategy)));
      }
    }
    return page.render(origin, title(), "Balance, movement and memory");
  }

  /** Returns a strategy's name and the flags that make it what it is. */
  static String label(Strategy strategy) {
    Map<String, String> defaults = Strategy.named(strategy.name()).settings();
    StringBuilder label = new StringBuilder(strategy.name());
    strategy
        .settings()
        .forEach(
            (setting, value) -> {
              if (setting.equals("points") || !value.equals(defaults.get(setting))) {
                label.append(" --").append(setting).append(' ').append(value);
              }
            });
    strategy.together().forEach(prefix -> label.append(" --together ").append(prefix));
    return label.toString();
  }

  static String remarks(Candidate candidate) {
    Set<Guarantee> has = candidate.strategy().guarantees();
    List<String> remarks = new ArrayList<>();
    Map.of(
            Guarantee.HISTORY_INDEPENDENT, "needs a shared table",
            Guarantee.MINIMAL_MOVEMENT, "moves needlessly",
            Guarantee.REMOVES_ANY_NODE, "removes only the last",
            Guarantee.CONSTANT_TIME, "O(n) lookup")
        .forEach(
            (guarantee, lack) -> {
              if (!has.contains(guarantee)) {
                remarks.add(lack);
              }
            });
    remarks.sort(null);
    if (candidate.balance().basis().kind() == Basis.Kind.SAMPLED) {
      remarks.add("sampled, chance " + ratio(candidate.balance().peakByChance()));
    }
    return String.join("; ", remarks);
  }

  static String memory(Candidate candidate) {
    return candidate.memory().isPresent() ? Figures.bytes(candidate.memory().getAsLong()) : "";
  }

  private String title() {
    return "Strategies on " + count(nodes.size(), "node");
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    notes.add(
        "The fullest node is a multiple of its fair share; adding or removing one moves a share of all keys.");
    Optional<Candidate> counted =
        comparison.candidates().stream()
            .filter(one -> one.balance().basis().kind() == Basis.Kind.KEYS)
            .findAny();
    notes.add(
        counted
            .map(
                one ->
                    "Figures are "
                        + Wording.basis(one.balance().basis())
                        + ". "
                        + Wording.chance(one.balance()).orElse(""))
            .orElse(
                "Figures are exact unless sampled, where chance is the fullest node that luck alone explains.")
            .strip());
    for (Omission omission : comparison.omissions()) {
      notes.add("Left out " + label(omission.strategy()) + ": " + omission.reason() + ".");
    }
    return notes;
  }

  private List<String> advice() {
    List<String> advice = new ArrayList<>();
    comparison
        .recommended()
        .ifPresent(
            best ->
                advice.add(
                    "Recommended: --strategy %s. Clients need only the node list, and no key moves needlessly."
                        .formatted(label(best))));
    comparison
        .recommendedIfShared()
        .ifPresent(
            best ->
                advice.add(
                    "If all processes can share its table, as in a cluster, --strategy %s is more even."
                        .formatted(label(best))));
    return advice;
  }

  private static void describe(Optional<Strategy> strategy, String field, ObjectNode json) {
    strategy.ifPresentOrElse(
        best -> Json.describe(best, json.putObject(field)), () -> json.putNull(field));
  }

  private static String percentIfAny(OptionalDouble share) {
    return share.isPresent() ? percent(share.getAsDouble()) : "";
  }

  private static @Nullable Double boxed(OptionalDouble share) {
    return share.isPresent() ? share.getAsDouble() : null;
  }
}
