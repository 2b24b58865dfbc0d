package dev.ringway.benchmarks.placement;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The figures of one run. */
final class Results {
  private record Figures(double score, double bytes) {}

  private final Map<Case, Figures> figures = new HashMap<>();

  void add(Case measured, double score, double bytesPerCall) {
    figures.put(measured, new Figures(score, bytesPerCall));
  }

  /** Returns a paired case's speed-up, or any other case's nanoseconds per call. */
  double score(Case wanted) {
    return of(wanted).score();
  }

  double bytes(Case wanted) {
    return of(wanted).bytes();
  }

  private Figures of(Case wanted) {
    return Objects.requireNonNull(figures.get(wanted), () -> "not measured: " + wanted);
  }
}
