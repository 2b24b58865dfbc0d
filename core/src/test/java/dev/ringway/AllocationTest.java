package dev.ringway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** Tests run without escape analysis, so these lookups owe nothing to the optimizer. */
class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final List<Node> NODES = Samples.numbered("node-", 10);
  private static final String TEXT = "user:{1234567}:profile";
  private static final byte[] BYTES = TEXT.getBytes(UTF_8);
  private static final int CALLS = 2000;

  @Test
  void theMeasureSeesAnAllocation() {
    assertThat(bytesPerCall(i -> new byte[1])).isPositive();
  }

  @Test
  void noStrategyButGuavaAllocatesInALookup() {
    Strategy.names().stream()
        .filter(name -> !name.equals("guava"))
        .forEach(name -> assertAllocatesNothing(Strategy.named(name).place(NODES)));
    assertAllocatesNothing(Strategy.rendezvous().place(NODES).withWeight("node-1", 2));
  }

  @Test
  void noHashAllocatesInALookup() {
    for (String hash : Hash.names()) {
      assertAllocatesNothing(Strategy.ring().withHash(hash).withHashTag("{}").place(NODES));
    }
  }

  @Test
  void aRouterAllocatesNothingEvenWithNodesDown() {
    for (Strategy strategy : List.of(Strategy.ring(), Strategy.slots())) {
      Router<String> router = Router.of(strategy.place(NODES), Node::name);
      NODES.subList(0, 5).forEach(node -> router.markDown(node.name()));
      assertThat(bytesPerCall(i -> router.route(i))).isZero();
    }
  }

  private static void assertAllocatesNothing(Placement placement) {
    assertThat(bytesPerCall(i -> placement.locate(BYTES))).as("%s, bytes", placement).isZero();
    assertThat(bytesPerCall(i -> placement.locate(i))).as("%s, long", placement).isZero();
    assertThat(bytesPerCall(i -> placement.locate(TEXT))).as("%s, text", placement).isZero();
  }

  /** Rounds down, since the JVM itself allocates a little now and then; no object is that small. */
  private static long bytesPerCall(IntFunction<Object> call) {
    Object[] results = new Object[CALLS];
    long before = 0;
    for (int round = 0; round < 2; round++) {
      before = THREADS.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < CALLS; i++) {
        results[i] = call.apply(i);
      }
    }
    long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
    assertThat(results).doesNotContainNull();
    return allocated / CALLS;
  }
}
