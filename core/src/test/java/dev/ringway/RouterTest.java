package dev.ringway;

import static dev.ringway.Samples.nodes;
import static dev.ringway.Samples.numbered;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RouterTest {
  private static final Placement ABC = Strategy.ring().place(nodes("a", "b", "c"));

  @Test
  void everyFormOfKeyGoesToItsOwnersTarget() {
    Router<String> router = Router.of(ABC, Node::name);
    for (long i = 0; i < 50; i++) {
      String key = "k" + i;
      assertThat(router.route(key)).isEqualTo(ABC.locate(key).name());
      assertThat(router.route(key.getBytes(UTF_8))).isEqualTo(ABC.locate(key).name());
      assertThat(router.route(i)).isEqualTo(ABC.locate(i).name());
    }
  }

  @ParameterizedTest
  @MethodSource("dev.ringway.Strategy#names")
  void aNodeMarkedDownShedsOnlyItsOwnKeysOverAllOthersAndGetsThemBack(String name) {
    Placement placement = Strategy.named(name).place(numbered("n", 5));
    Router<Node> router = Router.of(placement, node -> node);
    List<String> keys = Samples.keys(5000);
    router.markDown("n2");
    Map<String, Integer> shed = new HashMap<>();
    for (String key : keys) {
      if (placement.locate(key).name().equals("n2")) {
        shed.merge(router.route(key).name(), 1, Integer::sum);
      } else {
        assertThat(router.route(key)).isSameAs(placement.locate(key));
      }
    }
    assertThat(shed).containsOnlyKeys("n0", "n1", "n3", "n4");
    assertThat(shed.values()).allSatisfy(count -> assertThat(count).isBetween(100, 450));
    router.markUp("n2");
    assertThat(keys).allMatch(key -> router.route(key).equals(placement.locate(key)));
  }

  @Test
  void allNodesDownIsAClearErrorUntilOneIsUp() {
    Router<String> router = Router.of(ABC, Node::name);
    List.of("a", "b", "c").forEach(router::markDown);
    assertThatIllegalStateException()
        .isThrownBy(() -> router.route("k"))
        .withMessage("no node is up: all 3 are marked down");
    router.markUp("b");
    assertThat(router.route("k")).isEqualTo("b");
    assertThatIllegalArgumentException().isThrownBy(() -> router.markDown("x"));
  }

  @Test
  void theSameNodesInAnotherOrderRebuildNothing() {
    AtomicInteger work = new AtomicInteger();
    Strategy counting = Strategy.ring().withLabels((name, i) -> name + work.addAndGet(1));
    Router<Integer> router = Router.of(counting.place(ABC.nodes()), node -> work.addAndGet(1));
    int before = work.get();
    assertThat(router.update(nodes("c", "a", "b"))).isEmpty();
    assertThat(work).hasValue(before);
    router.update(nodes("c", "a", "d"));
    assertThat(work).hasValueGreaterThan(before);
  }

  @Test
  void anotherOrderCountsWhereTheStrategyFollowsOrder() {
    Router<String> router = Router.of(Strategy.modulo().place(nodes("a", "b")), Node::name);
    String before = router.route("k");
    router.update(nodes("b", "a"));
    assertThat(router.route("k")).isNotEqualTo(before);
  }

  @Test
  void aNodeKeepsItsTargetAndHealthUntilItLeavesOrChangesAddress() {
    List<String> made = new ArrayList<>();
    Router<String> router =
        Router.of(
            ABC,
            node -> {
              made.add(node.toString());
              return node.toString();
            });
    List.of("a", "b", "c").forEach(router::markDown);

    List<String> retired =
        router.update(List.of(Node.of("d"), Node.of("b").withAddress("new"), Node.of("a", 2)));

    assertThat(retired).containsExactly("b", "c");
    assertThat(made).containsExactly("a", "b", "c", "d", "b=new");
    assertThat(List.of("a", "b", "d")).map(router::isUp).containsExactly(false, true, true);
  }

  @Test
  void aTargetThatAnotherNodeStillUsesIsNotRetired() {
    Object shared = new Object();
    assertThat(Router.of(ABC, node -> shared).update(nodes("a"))).isEmpty();
  }

  @Test
  void aRefusedUpdateChangesNothing() {
    Map<String, Integer> known = Map.of("a", 1, "b", 2, "c", 3);
    Router<Integer> router = Router.of(ABC, node -> known.get(node.name()));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> router.update(nodes("a", "x")))
        .withMessageContaining("no target for node 'x'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> router.update(nodes("a", "a", "b")))
        .withMessageContaining("duplicate");
    assertThat(router.placement()).isSameAs(ABC);
  }

  @Test
  void aLookupFinishesWhileAnUpdateIsUnderWay() {
    AtomicReference<Router<String>> router = new AtomicReference<>();
    router.set(
        Router.of(
            ABC,
            node ->
                node.name().equals("d")
                    ? CompletableFuture.supplyAsync(() -> "saw " + router.get().route("k"))
                        .orTimeout(1, TimeUnit.MINUTES)
                        .join()
                    : node.name()));
    router.get().update(nodes("d"));
    assertThat(router.get().route("k")).isEqualTo("saw " + ABC.locate("k").name());
  }

  @Test
  void aLookupSeesOneMembershipOrTheOtherAndNeverAMixture() throws Exception {
    Placement other = Strategy.slots().withHash("murmur3").place(numbered("n", 9));
    Router<String> router = Router.of(ABC, Node::name);
    Threads.race(
        3,
        thread -> {
          for (int i = 0; i < 30_000; i++) {
            String key = "k" + i;
            if (thread == 0) {
              router.update(i % 2 == 0 ? other : ABC);
            } else {
              assertThat(router.route(key)).isIn(ABC.locate(key).name(), other.locate(key).name());
            }
          }
        });
  }

  @Test
  void concurrentMarksAreAllKept() throws Exception {
    List<Node> nodes = numbered("", 2000);
    Router<String> router = Router.of(Strategy.slots().place(nodes), Node::name);
    Threads.race(
        4, t -> nodes.subList(t * 500, t * 500 + 500).forEach(n -> router.markDown(n.name())));
    assertThat(nodes).noneMatch(node -> router.isUp(node.name()));
  }
}
