package dev.ringway.benchmarks.placement;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Two ways of doing the same work, taking turns in one JVM. A shared host changes speed from second
 * to second, which spoils a ratio of two separate measurements but hardly touches adjacent turns.
 */
@Warmup(iterations = 1, time = 800, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 1, time = 1200, timeUnit = TimeUnit.MILLISECONDS)
public abstract class PairedBenchmark extends JmhSettings {
  /** Reports the result to JMH. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Turns {
    private final List<Double> ratios = new ArrayList<>();

    @Setup(Level.Iteration)
    public void clear() {
      ratios.clear();
    }

    /** Returns the median of the rival's time over the subject's. */
    public double speedUp() {
      Collections.sort(ratios);
      return ratios.get(ratios.size() / 2);
    }
  }

  abstract void subjectsTurn(Blackhole hole);

  abstract void rivalsTurn(Blackhole hole);

  @Benchmark
  public void alternate(Turns turns, Blackhole hole) {
    long start = System.nanoTime();
    subjectsTurn(hole);
    long middle = System.nanoTime();
    rivalsTurn(hole);
    turns.ratios.add((double) (System.nanoTime() - middle) / (double) (middle - start));
  }
}
