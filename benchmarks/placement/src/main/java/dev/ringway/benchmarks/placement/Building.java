package dev.ringway.benchmarks.placement;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** From a list of nodes to a placement. */
public class Building extends JmhSettings {
  @Param({"ring", "slots", "rendezvous-table", "maglev"})
  public String subject;

  @Param({"100", "10000"})
  public int nodes;

  private List<Node> members;

  @Setup
  public void prepare() {
    members = Workload.nodes(nodes);
  }

  @Benchmark
  public Placement build() {
    return Strategy.named(subject).place(members);
  }
}
