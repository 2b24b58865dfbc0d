package dev.ringway.internal.balancing;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.testing.Await;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ServerSetTest {
  private static final List<Node> NODES =
      IntStream.range(0, 10).mapToObj(i -> Node.of("h" + i + ":1").withZone("z" + i % 3)).toList();

  static Stream<String> strategies() {
    return Strategy.names().stream()
        .filter(name -> Strategy.named(name).guarantees().contains(Guarantee.HISTORY_INDEPENDENT));
  }

  private static ServerSets<Node> sets(Map<String, String> settings) {
    return new ServerSets<>(Policy.read("ring", settings::get), node -> node, false);
  }

  @ParameterizedTest
  @MethodSource("strategies")
  void clientsAgreeInAnyOrderAndFollowTheReplicasPastUnusableServers(String strategy) {
    List<Node> reversed = new ArrayList<>(NODES);
    Collections.reverse(reversed);
    ServerSets<Node> sets = sets(Map.of("strategy", strategy));
    ServerSet<Node> set = sets.of(reversed);

    assertThat(set.placement()).isEqualTo(Strategy.named(strategy).place(NODES));
    assertThat(sets.of(NODES).placement()).isSameAs(set.placement());
    for (int key = 0; key < 20; key++) {
      List<String> passed = new ArrayList<>();
      for (Node replica : set.placement().replicas("k" + key, 10)) {
        assertThat(set.pick("k" + key, node -> !passed.contains(node.name()))).isEqualTo(replica);
        passed.add(replica.name());
      }
      assertThat(set.pick("k" + key, node -> false)).isNull();
    }
  }

  @Test
  void listsThatAlternateAreBuiltOnceAndOneChangedInPlaceIsNoticed() {
    ServerSets<Node> sets = sets(Map.of());
    List<Node> few = new ArrayList<>(NODES.subList(0, 3));
    ServerSet<Node> ofAll = sets.of(NODES);
    ServerSet<Node> ofFew = sets.of(few);

    assertThat(sets.of(NODES)).isSameAs(ofAll);
    assertThat(sets.of(few)).isSameAs(ofFew);
    few.set(1, few.get(1).withWeight(2));
    assertThat(sets.of(few).placement().nodes()).isEqualTo(few);
  }

  @Test
  void callsWithoutAKeyFollowTheWeightsOfTheUsableServers() {
    ServerSet<Node> set =
        sets(Map.of()).of(List.of(Node.of("a"), Node.of("b", 3), Node.of("c", 9)));

    Map<String, Long> turns =
        Stream.generate(() -> set.pick(null, node -> !node.name().equals("c")))
            .limit(400)
            .collect(groupingBy(Node::name, counting()));

    assertThat(turns).containsOnlyKeys("a", "b");
    assertThat(turns.get("a")).isBetween(95L, 105L);
    assertThat(set.pick(null, node -> false)).isNull();
  }

  @Test
  void aHotKeyFillsEachUsableServerToItsShareOfTheUsableWeight() {
    ServerSet<Node> set = sets(Map.of("epsilon", "0.25")).of(NODES);
    List<Node> replicas = set.placement().replicas("hot", 10);
    List<Node> usable = replicas.subList(5, 10);
    OpenCalls calls = new OpenCalls();
    List<Object> open = Stream.generate(Object::new).limit(100).toList();

    open.forEach(call -> set.lease("hot", usable::contains, calls, call));

    assertThat(calls.loads()).hasSize(4).allSatisfy((name, load) -> assertThat(load).isEqualTo(25));
    assertThat(set.lease("hot", node -> false, calls, new Object())).isNull();
    open.forEach(calls::end);
    assertThat(calls.loads()).isEmpty();
  }

  @Test
  void aCallCountsOnlyWhereItWasLastTriedAndNotAtAllOnceItIsDropped() {
    OpenCalls calls = new OpenCalls();
    Object kept = new Object();
    calls.begin(kept, "a");
    calls.begin(kept, "b");
    calls.begin(new Object(), "c");

    Await.until(
        "the dropped call is forgotten",
        () -> {
          System.gc();
          return !calls.loads().containsKey("c");
        });

    assertThat(calls.loads()).isEqualTo(Map.of("b", 1));
    calls.end(kept);
    assertThat(calls.loads()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "strategy, slots, clients would disagree",
    "strategy, rign, unknown strategy",
    "points, many, is not a valid number for points",
    "slots, 7, has no 'slots' setting",
    "epsilon, -1, zero or more",
    "epsilon, NaN, zero or more"
  })
  void aBadSettingIsNamed(String setting, String value, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> sets(Map.of(setting, value)))
        .withMessageContaining(message);
  }
}
