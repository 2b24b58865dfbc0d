package dev.ringway.benchmarks.placement;

import static dev.ringway.benchmarks.placement.Markdown.figure;
import static dev.ringway.benchmarks.placement.Markdown.format;

import java.util.ArrayList;
import java.util.List;

/** The timings as Markdown tables. */
final class Tables {
  private final Results results;

  private Tables(Results results) {
    this.results = results;
  }

  static String of(Results results, double bytesPerPoint) {
    Tables tables = new Tables(results);
    List<String> byteSubjects = new ArrayList<>(Suite.HASHES);
    byteSubjects.addAll(Suite.BYTE_SUBJECTS);
    return tables.speedUps()
        + tables.limits(bytesPerPoint)
        + tables.lookups("`byte[]` keys, ns", ByteKeys.class, byteSubjects)
        + tables.lookups("`String` keys, ns", StringKeys.class, Suite.STRING_SUBJECTS)
        + tables.otherKeys()
        + tables.building();
  }

  private String speedUps() {
    Markdown table = new Markdown("Times as fast", "Target", "Measured");
    for (Target target : Target.all()) {
      double measured = results.score(target.duel());
      table.row(target.label(), verdict(target.speedUp(), measured, measured >= target.speedUp()));
    }
    table.row(
        "two threads against one, hash4j XXH3 alone",
        List.of("", format("%.2f", results.score(Sharing.CONTROL))));
    return table.toString();
  }

  private String limits(double bytesPerPoint) {
    Markdown table = new Markdown("At most", "Target", "Measured");
    double allocated = 0;
    for (String strategy : Suite.NATIVE) {
      for (Class<?> keys : List.of(ByteKeys.class, LongKeys.class, StringKeys.class)) {
        allocated = Math.max(allocated, results.bytes(Case.of(keys, strategy)));
      }
    }
    // JMH's own bookkeeping adds a fraction of a byte to each call, and no object is that small.
    table.row(
        "bytes allocated by a native lookup of a byte, long or ASCII key",
        atMost(0, Math.floor(allocated)));
    table.row("`ring`, 10,000 nodes: bytes per point", atMost(16, bytesPerPoint));
    table.row("`ring`, 10,000 nodes: ms to build", atMost(300, millisToBuild("ring", 10_000)));
    return table.toString();
  }

  private String lookups(String title, Class<?> benchmark, List<String> subjects) {
    Markdown table =
        new Markdown(
            title, "10 nodes", "100", "1,000", "10,000", "100, mixed keys", "Bytes allocated");
    for (String subject : subjects) {
      Case usual = Case.of(benchmark, subject);
      List<String> cells = new ArrayList<>();
      for (int nodes : Suite.NODES) {
        boolean nodeless = Suite.HASHES.contains(subject) && nodes != usual.nodes();
        cells.add(nodeless ? "" : figure(results.score(usual.withNodes(nodes))));
      }
      cells.add(figure(results.score(usual.withMixedKeys())));
      cells.add(format("%.0f", results.bytes(usual)));
      table.row(Labels.markdown(subject), cells);
    }
    return table.toString();
  }

  private String otherKeys() {
    Markdown table = new Markdown("100 nodes, ns", "`long` keys", "`String` keys");
    for (String strategy : Suite.NATIVE) {
      table.row(
          Labels.markdown(strategy),
          List.of(
              figure(results.score(Case.of(LongKeys.class, strategy))),
              Suite.STRING_SUBJECTS.contains(strategy)
                  ? "above"
                  : figure(results.score(text(strategy)))));
    }
    return table.toString();
  }

  private String building() {
    Markdown table = new Markdown("Building, ms", "100 nodes", "10,000");
    for (String strategy : Suite.TABLES) {
      table.row(
          Labels.markdown(strategy),
          List.of(
              figure(millisToBuild(strategy, 100)),
              strategy.equals("ring") ? "above" : figure(millisToBuild(strategy, 10_000))));
    }
    return table.toString();
  }

  private double millisToBuild(String strategy, int nodes) {
    return results.score(Case.of(Building.class, strategy).withNodes(nodes)) / 1e6;
  }

  private static List<String> atMost(double target, double measured) {
    return verdict(target, measured, measured <= target);
  }

  private static List<String> verdict(double target, double measured, boolean met) {
    String shown = measured < 10 ? format("%.2f", measured) : figure(measured);
    return List.of(
        format("%.2f", target).replaceFirst("\\.?0{1,2}$", ""),
        met ? shown : "**" + shown + "** (missed)");
  }

  private static Case text(String subject) {
    return Case.of(StringKeys.class, subject);
  }
}
