package dev.ringway.benchmarks.placement;

import static dev.ringway.benchmarks.placement.MarkdownTable.figure;
import static dev.ringway.benchmarks.placement.MarkdownTable.format;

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
        + tables.costs(bytesPerPoint)
        + tables.lookups("`byte[]` keys, ns", ByteKeys.class, byteSubjects)
        + tables.lookups("`String` keys, ns", StringKeys.class, Suite.STRING_SUBJECTS)
        + tables.otherKeys()
        + tables.building();
  }

  private String speedUps() {
    MarkdownTable table = new MarkdownTable("Times as fast", "Measured");
    for (Ratio ratio : Ratio.all()) {
      table.row(ratio.label(), List.of(format("%.2f", results.score(ratio.measured()))));
    }
    table.row(
        "two threads against one, hash4j XXH3 alone",
        List.of(format("%.2f", results.score(TwoThreads.CONTROL))));
    return table.toString();
  }

  private String costs(double bytesPerPoint) {
    MarkdownTable table = new MarkdownTable("Cost", "Measured");
    double allocated = 0;
    for (String strategy : Suite.NATIVE) {
      for (Class<?> keys : List.of(ByteKeys.class, LongKeys.class, StringKeys.class)) {
        allocated = Math.max(allocated, results.bytes(Case.of(keys, strategy)));
      }
    }
    // JMH's own bookkeeping adds a fraction of a byte to each call, and no object is that small.
    table.row(
        "bytes allocated by a native lookup of a byte, long or ASCII key",
        List.of(format("%.0f", Math.floor(allocated))));
    table.row("`ring`, 10,000 nodes: bytes per point", List.of(figure(bytesPerPoint)));
    table.row("`ring`, 10,000 nodes: ms to build", List.of(figure(millisToBuild("ring", 10_000))));
    return table.toString();
  }

  private String lookups(String title, Class<?> benchmark, List<String> subjects) {
    MarkdownTable table =
        new MarkdownTable(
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
    MarkdownTable table = new MarkdownTable("100 nodes, ns", "`long` keys", "`String` keys");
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
    MarkdownTable table = new MarkdownTable("Building, ms", "100 nodes", "10,000");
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

  private static Case text(String subject) {
    return Case.of(StringKeys.class, subject);
  }
}
