package dev.ringway.benchmarks.placement;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** From a {@code long} key to one of 100 nodes. */
public class LongKeys extends JmhSettings {
  @Param({"ring", "slots", "rendezvous-table", "maglev", "jump", "rendezvous"})
  public String subject;

  private Placement placement;
  private long key;

  @Setup
  public void prepare() {
    placement = Strategy.named(subject).place(Workload.nodes(100));
  }

  @Benchmark
  public Node locate() {
    return placement.locate(key++ & (Workload.KEYS - 1));
  }
}
