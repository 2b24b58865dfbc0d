package dev.ringway;

import static dev.ringway.Samples.nodes;
import static dev.ringway.Samples.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BoundedLoadsTest {
  @ParameterizedTest
  @MethodSource("dev.ringway.Strategy#names")
  void eachLeaseGoesToTheFirstReplicaThatIsUpAndBelowItsCap(String name) {
    for (String epsilon : List.of("0", "0.1", "0.25", "3")) {
      Scenario s = new Scenario(name, (long) name.hashCode() * epsilon.hashCode());
      Router<String> router = Router.of(s.place(), Node::name);
      s.nodes.stream().skip(4).limit(2).forEach(node -> router.markDown(node.name()));
      List<Node> up = s.nodes.stream().filter(node -> router.isUp(node.name())).toList();
      BoundedLoads<String> bounded = router.boundedLoads(Double.parseDouble(epsilon));
      List<Lease<String>> open = new ArrayList<>();
      Map<String, Integer> loads = new HashMap<>();
      for (int step = 0; step < 400; step++) {
        String key = s.random.nextBoolean() ? "hot" : "k" + step;
        Node expected =
            router.placement().replicas(key, s.nodes.size()).stream()
                .filter(up::contains)
                .filter(n -> loads.getOrDefault(n.name(), 0) < cap(epsilon, open.size() + 1, n, up))
                .findFirst()
                .orElseThrow();
        Lease<String> lease = bounded.acquire(key);
        assertThat(lease.node()).isEqualTo(expected);
        open.add(lease);
        loads.merge(lease.target(), 1, Integer::sum);
        if (s.random.nextInt(3) == 0) {
          Lease<String> done = open.remove(s.random.nextInt(open.size()));
          done.close();
          loads.compute(done.target(), (node, load) -> load == 1 ? null : load - 1);
        }
      }
      assertThat(bounded.loads()).isEqualTo(loads);
    }
  }

  @Test
  void oneHotKeyFillsItsOwnerExactlyToTheCap() {
    Placement placement = Strategy.ring().place(numbered("n", 10));
    BoundedLoads<String> bounded = Router.of(placement, Node::name).boundedLoads(0.1);
    for (int i = 0; i < 1000; i++) {
      bounded.acquire(7L);
    }
    assertThat(bounded.loads()).containsEntry(placement.locate(7L).name(), 110);
    assertThat(Collections.max(bounded.loads().values())).isEqualTo(110);
  }

  @Test
  void theBoundHoldsAtEveryInstantUnderContention() throws Exception {
    List<Node> nodes = List.of(Node.of("a"), Node.of("b", 2), Node.of("c", 5));
    BoundedLoads<String> bounded =
        Router.of(Strategy.slots().place(nodes), Node::name).boundedLoads(0.25);
    List<Lease<String>> all = Collections.synchronizedList(new ArrayList<>());
    Threads.race(
        6,
        thread -> {
          for (int i = 0; i < 5000; i++) {
            all.add(bounded.acquire("hot"));
            Map<String, Integer> loads = bounded.loads();
            int open = loads.values().stream().mapToInt(load -> load).sum();
            assertThat(nodes)
                .allMatch(n -> loads.getOrDefault(n.name(), 0) <= cap("0.25", open, n, nodes));
          }
        });
    assertThat(bounded.loads().values().stream().mapToInt(load -> load).sum()).isEqualTo(30_000);
    List<Lease<String>> leases = List.copyOf(all);
    Lease<String> kept = bounded.acquire("hot");
    Threads.race(4, thread -> leases.forEach(Lease::close));
    assertThat(bounded.loads()).isEqualTo(Map.of(kept.target(), 1));
  }

  @Test
  void leasesSurviveChangingNodesAndHealthOnOtherThreads() throws Exception {
    Router<String> router =
        Router.of(Strategy.ring().withPoints(4).place(nodes("a", "b")), Node::name);
    BoundedLoads<String> bounded = router.boundedLoads(0);
    Threads.race(
        4,
        thread -> {
          for (int i = 0; i < 5000; i++) {
            if (thread == 0) {
              router.update(nodes("a", "n" + i));
              router.markDown(i % 2 == 0 ? "a" : "n" + i);
              router.markUp("a");
            } else {
              try (Lease<String> lease = bounded.acquire(new byte[] {(byte) i})) {
                assertThat(bounded.loads()).containsKey(lease.target());
              }
            }
          }
        });
    assertThat(bounded.loads()).isEmpty();
  }

  @Test
  void aLoneNodeTakesEveryLeaseUntilItIsDown() {
    Router<String> router = Router.of(Strategy.ring().place(nodes("a")), Node::name);
    BoundedLoads<String> bounded = router.boundedLoads(0);
    Samples.keys(1000).forEach(bounded::acquire);
    router.markDown("a");
    assertThatIllegalStateException()
        .isThrownBy(() -> bounded.acquire("k"))
        .withMessageContaining("no node is up");
    assertThat(bounded.loads()).isEqualTo(Map.of("a", 1000));
  }

  @Test
  void epsilonMustBeFiniteAndNotNegative() {
    Router<String> router = Router.of(Strategy.ring().place(nodes("a")), Node::name);
    for (double epsilon : new double[] {-0.1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatIllegalArgumentException().isThrownBy(() -> router.boundedLoads(epsilon));
    }
  }

  private static int cap(String epsilon, int leases, Node node, List<Node> up) {
    BigDecimal total =
        up.stream()
            .map(n -> BigDecimal.valueOf(n.weight()))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    return BigDecimal.ONE
        .add(new BigDecimal(epsilon))
        .multiply(BigDecimal.valueOf(leases))
        .multiply(BigDecimal.valueOf(node.weight()))
        .divide(total, 0, RoundingMode.CEILING)
        .intValue();
  }
}
