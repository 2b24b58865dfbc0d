package dev.ringway.benchmarks.placement;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.ringway.Node;
import dev.ringway.Router;
import dev.ringway.Strategy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Two threads against one, dividing the same lookups on one ring of 100 nodes, while a third adds
 * or removes a node ten times a second.
 */
@Measurement(iterations = 1, time = 8)
public class TwoThreads extends PairedBenchmark {
  /** What the machine gives two threads that only hash, and so share no placement. */
  static final Case CONTROL = Case.of(TwoThreads.class, "hash");

  /** So many that waking the second thread is a small part of a turn. */
  private static final int PASSES = 256;

  private static final Hasher64 XXH3 = Hashing.xxh3_64();

  private final byte[][] keys = Workload.bytes(false);
  private final List<Node> nodes = Workload.nodes(101);
  private final Router<Node> router = Router.of(Strategy.ring().place(nodes), node -> node);
  private final ScheduledExecutorService helpers = Executors.newScheduledThreadPool(2);

  @Param({"placement", "router", "hash"})
  public String subject;

  private Function<byte[], Node> lookup;
  private Future<?> changes;

  @Setup
  public void begin() {
    Node[] array = nodes.toArray(Node[]::new);
    lookup =
        switch (subject) {
          case "router" -> router::route;
          case "placement" -> key -> router.placement().locate(key);
          default -> key -> array[(int) XXH3.hashBytesToLong(key) & 63];
        };
    changes = helpers.scheduleAtFixedRate(this::change, 0, 100, TimeUnit.MILLISECONDS);
  }

  @TearDown
  public void end() {
    boolean failed = changes.isDone();
    helpers.shutdownNow();
    if (failed) {
      throw new IllegalStateException("the nodes stopped changing");
    }
  }

  @Override
  void subjectsTurn(Blackhole hole) {
    AtomicInteger left = new AtomicInteger(PASSES);
    CompletableFuture<Double> second = CompletableFuture.supplyAsync(() -> drain(left), helpers);
    hole.consume(drain(left) + second.join());
  }

  @Override
  void rivalsTurn(Blackhole hole) {
    hole.consume(drain(new AtomicInteger(PASSES)));
  }

  private double drain(AtomicInteger passesLeft) {
    double sum = 0;
    while (passesLeft.getAndDecrement() > 0) {
      sum += pass();
    }
    return sum;
  }

  /** Returns a sum over the owners, so that no lookup can be left out. */
  private double pass() {
    double sum = 0;
    for (byte[] key : keys) {
      sum += lookup.apply(key).weight();
    }
    return sum;
  }

  private void change() {
    router.update(router.placement().nodes().size() == 101 ? nodes.subList(0, 100) : nodes);
  }
}
