package dev.ringway.benchmarks.placement;

/**
 * One measurement's conditions.
 *
 * @param benchmark the benchmark's class
 * @param subject what it measures
 * @param nodes how many nodes there are
 * @param mixed whether the keys have mixed lengths
 */
record Case(Class<?> benchmark, String subject, int nodes, boolean mixed) {
  static Case of(Class<?> benchmark, String subject) {
    return new Case(benchmark, subject, 100, false);
  }

  Case withNodes(int nodes) {
    return new Case(benchmark, subject, nodes, mixed);
  }

  Case withMixedKeys() {
    return new Case(benchmark, subject, nodes, true);
  }

  @Override
  public String toString() {
    return benchmark.getSimpleName()
        + " "
        + subject
        + ", "
        + nodes
        + " nodes"
        + (mixed ? ", mixed keys" : "");
  }

  boolean isPaired() {
    return PairedBenchmark.class.isAssignableFrom(benchmark);
  }
}
