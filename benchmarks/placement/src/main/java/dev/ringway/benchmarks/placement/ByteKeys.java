package dev.ringway.benchmarks.placement;

import com.dynatrace.hash4j.consistent.ConsistentBucketHasher;
import com.dynatrace.hash4j.consistent.ConsistentHashing;
import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.ringway.Hash;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.util.function.BiConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** From a {@code byte[]} key to its node. */
public class ByteKeys extends JmhSettings {
  private static final Hasher64 XXH3 = Hashing.xxh3_64();
  private static final ConsistentBucketHasher JUMP = ConsistentHashing.jumpBackHashSplitMix64();

  /** A strategy, the hash alone (hash4j's or Ringway's), or hash4j's hash and JumpBackHash. */
  @Param({
    "xxh3",
    "xxh3-inlined",
    "hash4j",
    "ring",
    "slots",
    "rendezvous-table",
    "maglev",
    "jump",
    "rendezvous"
  })
  public String subject;

  @Param({"10", "100", "1000", "10000"})
  public int nodes;

  @Param("false")
  public boolean mixed;

  private byte[][] keys;
  private BiConsumer<byte[], Blackhole> lookup;
  private int start;

  /** Returns the benchmark for 100 nodes, ready to be called without JMH. */
  static ByteKeys of(String subject, byte[][] keys) {
    ByteKeys made = new ByteKeys();
    made.subject = subject;
    made.nodes = 100;
    made.prepare(keys);
    return made;
  }

  @Setup
  public void prepare() {
    prepare(Workload.bytes(mixed));
  }

  private void prepare(byte[][] keys) {
    this.keys = keys;
    int count = nodes;
    Node[] buckets = Workload.nodes(count).toArray(Node[]::new);
    lookup =
        switch (subject) {
          case "xxh3" -> (key, hole) -> hole.consume(XXH3.hashBytesToLong(key));
          case "xxh3-inlined" -> {
            Hash hash = Hash.named("xxh3");
            yield (key, hole) -> hole.consume(hash.hash(key, 0, key.length));
          }
          case "hash4j" ->
              (key, hole) ->
                  hole.consume(buckets[JUMP.getBucket(XXH3.hashBytesToLong(key), count)]);
          default -> {
            Placement placement = Strategy.named(subject).place(Workload.nodes(count));
            yield (key, hole) -> hole.consume(placement.locate(key));
          }
        };
  }

  @Benchmark
  @OperationsPerInvocation(Workload.STRIDE)
  public void locate(Blackhole hole) {
    start = Workload.next(start);
    for (int i = start; i < start + Workload.STRIDE; i++) {
      lookup.accept(keys[i], hole);
    }
  }
}
