package dev.ringway.benchmarks.placement;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** The owners of all keys in one call, against a loop. */
public class Batches extends PairedBenchmark {
  private final List<byte[]> keys = Arrays.asList(Workload.bytes(false));

  @Param("ring")
  public String subject;

  @Param("10000")
  public int nodes;

  private Placement placement;

  @Setup
  public void prepare() {
    placement = Strategy.named(subject).place(Workload.nodes(nodes));
  }

  @Override
  void subjectsTurn(Blackhole hole) {
    hole.consume(placement.locateIndexes(keys));
  }

  @Override
  void rivalsTurn(Blackhole hole) {
    int[] owners = new int[keys.size()];
    int done = 0;
    for (byte[] key : keys) {
      owners[done++] = placement.locateIndex(key, 0, key.length);
    }
    hole.consume(owners);
  }
}
