package dev.ringway.benchmarks.placement;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Which cases are measured, each in a JVM of its own. */
final class Suite {
  static final List<Integer> NODES = List.of(10, 100, 1000, 10_000);
  static final List<String> HASHES = List.of("xxh3", "xxh3-inlined");
  static final List<String> TABLES = List.of("ring", "slots", "rendezvous-table", "maglev");
  static final List<String> NATIVE = concat(TABLES, List.of("jump", "rendezvous"));
  static final List<String> BYTE_SUBJECTS = concat(List.of("hash4j"), NATIVE);
  static final List<String> PEERS =
      List.of("spymemcached", "dubbo", "jedis", "guava", "redis-cluster");
  static final List<String> STRING_SUBJECTS =
      concat(
          List.of("ring", "treemap", "allgood"),
          PEERS.stream().flatMap(peer -> List.of(peer, original(peer)).stream()).toList());

  private Suite() {}

  static String original(String peer) {
    return peer + "-original";
  }

  static Results run() throws RunnerException {
    Results results = new Results();
    List<Case> cases = cases();
    for (int i = 0; i < cases.size(); i++) {
      Case next = cases.get(i);
      RunResult result = new Runner(options(next)).runSingle();
      // A busy host only ever adds time, so a timing is that of the fastest iteration.
      double score =
          next.isPaired()
              ? secondary(result, "speedUp")
              : result.getPrimaryResult().getStatistics().getMin();
      results.add(next, score, secondary(result, "gc.alloc.rate.norm"));
      System.err.printf("%d/%d %s: %.2f%n", i + 1, cases.size(), next, score);
    }
    return results;
  }

  static List<Case> cases() {
    List<Case> lookups = new ArrayList<>();
    BYTE_SUBJECTS.forEach(subject -> lookups.add(Case.of(ByteKeys.class, subject)));
    STRING_SUBJECTS.forEach(subject -> lookups.add(Case.of(StringKeys.class, subject)));
    List<Case> cases = new ArrayList<>();
    Ratio.all().forEach(ratio -> cases.add(ratio.measured()));
    cases.add(TwoThreads.CONTROL);
    for (String hash : HASHES) {
      cases.add(Case.of(ByteKeys.class, hash));
      cases.add(Case.of(ByteKeys.class, hash).withMixedKeys());
    }
    for (Case lookup : lookups) {
      NODES.forEach(n -> cases.add(lookup.withNodes(n)));
      cases.add(lookup.withMixedKeys());
    }
    for (String strategy : NATIVE) {
      cases.add(Case.of(LongKeys.class, strategy));
      if (!STRING_SUBJECTS.contains(strategy)) {
        cases.add(Case.of(StringKeys.class, strategy));
      }
    }
    for (String strategy : TABLES) {
      cases.add(Case.of(Building.class, strategy));
      cases.add(Case.of(Building.class, strategy).withNodes(10_000));
    }
    return cases;
  }

  private static double secondary(RunResult result, String name) {
    return Objects.requireNonNull(result.getSecondaryResults().get(name), name)
        .getStatistics()
        .getMin();
  }

  private static Options options(Case wanted) {
    return new OptionsBuilder()
        .include(wanted.benchmark().getName())
        .param("subject", wanted.subject())
        .param("nodes", Integer.toString(wanted.nodes()))
        .param("mixed", Boolean.toString(wanted.mixed()))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT)
        .build();
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return List.copyOf(both);
  }
}
