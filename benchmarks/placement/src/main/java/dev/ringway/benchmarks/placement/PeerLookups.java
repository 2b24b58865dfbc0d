package dev.ringway.benchmarks.placement;

import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Two subjects of {@link ByteKeys} or of {@link StringKeys}. A turn is all keys on 100 nodes. */
public class PeerLookups extends PairedBenchmark {
  /** The two subjects. The second one decides the kind of key. */
  @Param({
    "ring/xxh3", "slots/hash4j", "rendezvous-table/hash4j",
    "ring/treemap", "ring/allgood", "ring/spymemcached-original",
    "spymemcached/spymemcached-original", "dubbo/dubbo-original", "jedis/jedis-original",
    "guava/guava-original", "redis-cluster/redis-cluster-original"
  })
  public String subject;

  private Consumer<Blackhole> ours;
  private Consumer<Blackhole> theirs;

  @Setup
  public void prepare() {
    String[] pair = subject.split("/", -1);
    if (Suite.STRING_SUBJECTS.contains(pair[1])) {
      String[] keys = Workload.text(false);
      ours = StringKeys.of(pair[0], keys)::locate;
      theirs = StringKeys.of(pair[1], keys)::locate;
    } else {
      byte[][] keys = Workload.bytes(false);
      ours = ByteKeys.of(pair[0], keys)::locate;
      theirs = ByteKeys.of(pair[1], keys)::locate;
    }
  }

  @Override
  void subjectsTurn(Blackhole hole) {
    allKeys(ours, hole);
  }

  @Override
  void rivalsTurn(Blackhole hole) {
    allKeys(theirs, hole);
  }

  private static void allKeys(Consumer<Blackhole> stride, Blackhole hole) {
    for (int done = 0; done < Workload.KEYS; done += Workload.STRIDE) {
      stride.accept(hole);
    }
  }
}
