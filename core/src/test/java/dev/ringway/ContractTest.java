package dev.ringway;

import static dev.ringway.Guarantee.HISTORY_INDEPENDENT;
import static dev.ringway.Guarantee.MINIMAL_MOVEMENT;
import static dev.ringway.Guarantee.ORDER_INDEPENDENT;
import static dev.ringway.Guarantee.WEIGHTED;
import static dev.ringway.Samples.names;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ringway.reference.NativeReference;
import dev.ringway.reference.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** What every strategy must do, and what each {@link Guarantee} means. Each try runs them all. */
@PropertyDefaults(tries = 20, shrinking = ShrinkingMode.OFF)
class ContractTest {
  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(random -> random.nextLong());
  }

  @Property(seed = "1")
  void agreesWithTheNaiveReference(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, all -> true)) {
      Placement placement = s.place();
      Function<byte[], String> reference = Reference.of(s.strategy.name(), s.nodes, Scenario.SLOTS);
      List<String> keys = s.keys(300);
      assertThat(owners(placement, keys))
          .as("%s", placement)
          .isEqualTo(keys.stream().map(key -> reference.apply(key.getBytes(UTF_8))).toList());
    }
  }

  @Property(seed = "2")
  void everyFormOfAKeyHasTheSameOwner(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, all -> true)) {
      boolean tagged = s.strategy.settings().containsKey("hash") && s.random.nextBoolean();
      Placement placement = (tagged ? s.strategy.withHashTag("{}") : s.strategy).place(s.nodes);
      for (String key : s.keys(60)) {
        byte[] bytes = key.getBytes(UTF_8);
        byte[] framed = ("{x" + key + "y}").getBytes(UTF_8);
        assertThat(placement.locate(key))
            .as("%s: %s", placement, key)
            .isSameAs(placement.locate(bytes))
            .isSameAs(placement.locate(framed, 2, bytes.length))
            .isSameAs(placement.nodes().get(placement.locateIndex(framed, 2, bytes.length)));
      }
      // With the top bit of each byte set, there is no brace to make a tag.
      long number = s.random.nextLong() | 0x8080808080808080L;
      byte[] bytes = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(number).array();
      assertThat(placement.replicas(number, s.nodes.size()))
          .isEqualTo(placement.replicas(bytes, s.nodes.size()))
          .startsWith(placement.locate(number));
    }
  }

  @Property(seed = "12", tries = 8)
  void aBatchHasTheOwnersOfItsKeys(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, all -> true)) {
      Placement placement = s.place();
      List<String> keys = s.keys(s.pick(List.of(0, 1, 256, 257, 700)));
      int[] indexes = placement.locateIndexes(keys.stream().map(k -> k.getBytes(UTF_8)).toList());
      assertThat(Arrays.stream(indexes).mapToObj(i -> s.nodes.get(i).name()).toList())
          .isEqualTo(owners(placement, keys));
    }
  }

  @Property(seed = "3")
  void keysMoveOnlyToANodeThatGrewOrFromOneThatShrank(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, it -> it.gives(MINIMAL_MOVEMENT))) {
      List<String> keys = Samples.keys(1000);
      Placement before = s.place();
      for (int step = 0; step < 4; step++) {
        Placement after = before.withNodes(s.changed(before.nodes()));
        for (String key : keys) {
          String from = before.locate(key).name();
          String to = after.locate(key).name();
          boolean explained =
              from.equals(to)
                  || weight(after, to) > weight(before, to)
                  || weight(after, from) < weight(before, from);
          assertThat(explained).as("%s: %s from %s to %s", after, key, from, to).isTrue();
        }
        before = after;
      }
    }
  }

  @Property(seed = "4", tries = 8)
  void sharesFollowTheWeights(@ForAll("seeds") long seed) {
    List<String> keys = Samples.keys(10_000);
    for (Scenario s : scenarios(seed, all -> true)) {
      Map<String, Integer> counts = new HashMap<>();
      owners(s.place(), keys).forEach(name -> counts.merge(name, 1, Integer::sum));
      double total = s.nodes.stream().mapToDouble(Node::weight).sum();
      // The fewest independent pieces that any strategy cuts the keys into.
      double pieces = Math.min(Scenario.SLOTS, 160 * Math.min(total, s.nodes.size()));
      for (Node node : s.nodes) {
        double fair = node.weight() / total;
        assertThat(counts.getOrDefault(node.name(), 0) / (double) keys.size())
            .as("%s: %s", s.strategy, node)
            .isCloseTo(fair, within(4 * Math.sqrt(fair / pieces)));
      }
    }
  }

  @Property(seed = "5")
  void theOrderOfNodesMakesNoDifference(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, it -> it.gives(ORDER_INDEPENDENT))) {
      List<Node> shuffled = new ArrayList<>(s.nodes);
      Collections.shuffle(shuffled, s.random);
      List<Node> next = s.changed(s.nodes);
      List<Node> nextShuffled = new ArrayList<>(next);
      Collections.shuffle(nextShuffled, s.random);
      assertAlike(s.strategy.place(shuffled), s.place());
      assertAlike(s.strategy.place(shuffled).withNodes(nextShuffled), s.place().withNodes(next));
    }
  }

  @Property(seed = "6")
  void historyMakesNoDifference(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, it -> it.gives(HISTORY_INDEPENDENT))) {
      Placement placement = afterChanges(s);
      assertAlike(placement, s.strategy.place(placement.nodes()));
    }
  }

  @Property(seed = "7")
  void aRestoredPlacementPlacesAndChangesAsTheSavedOne(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, all -> true)) {
      Placement saved = afterChanges(s);
      Placement restored = Placement.restore(saved.save());
      assertThat(restored.strategy()).isEqualTo(saved.strategy());
      assertThat(restored.nodes()).isEqualTo(saved.nodes());
      assertAlike(restored, saved);
      List<Node> next = s.changed(saved.nodes());
      assertAlike(restored.withNodes(next), saved.withNodes(next));
    }
  }

  @Property(seed = "8")
  void replicasAreDistinctAndEachListStartsTheLongerOnes(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, all -> true)) {
      Placement placement = s.place();
      for (String key : s.keys(10)) {
        List<Node> all = placement.replicas(key, s.nodes.size());
        assertThat(all).containsExactlyInAnyOrderElementsOf(s.nodes);
        assertThat(all.get(0)).isSameAs(placement.locate(key));
        int count = 1 + s.random.nextInt(all.size());
        assertThat(placement.replicas(key, count)).isEqualTo(all.subList(0, count));
      }
    }
  }

  @Property(seed = "9")
  void nativeReplicasComeInTheDocumentedOrder(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, it -> Samples.NATIVE.contains(it.strategy.name()))) {
      Placement placement = s.place();
      for (String key : s.keys(5)) {
        byte[] bytes = key.getBytes(UTF_8);
        List<String> expected = new ArrayList<>(List.of(placement.locate(key).name()));
        expected.addAll(
            s.strategy.equals(Strategy.ring())
                ? NativeReference.walk(s.nodes, bytes)
                : NativeReference.ranking(s.nodes, bytes));
        assertThat(names(placement.replicas(key, s.nodes.size())))
            .as("%s", placement)
            .isEqualTo(expected.stream().distinct().toList());
      }
    }
  }

  @Property(seed = "10")
  void aRouterTakesTheFirstReplicaThatIsUp(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, all -> true)) {
      Router<String> router = Router.of(s.place(), Node::name);
      s.nodes.stream()
          .skip(1)
          .filter(n -> s.random.nextBoolean())
          .forEach(n -> router.markDown(n.name()));
      for (String key : s.keys(50)) {
        List<String> order = names(router.placement().replicas(key, s.nodes.size()));
        assertThat(router.route(key))
            .as("%s", s.strategy)
            .isEqualTo(order.stream().filter(router::isUp).findFirst().orElseThrow());
      }
    }
  }

  @Property(seed = "11", tries = 5)
  void addressesAndTheScaleOfEqualWeightsMoveNothing(@ForAll("seeds") long seed) {
    for (Scenario s : scenarios(seed, all -> true)) {
      List<Node> others =
          s.nodes.stream()
              .map(node -> s.gives(WEIGHTED) ? node : node.withWeight(7))
              .map(node -> node.withAddress("redis://elsewhere"))
              .toList();
      assertAlike(s.strategy.place(others), s.place());
      assertThat(s.place().withNodes(others).locate("k").address()).contains("redis://elsewhere");
    }
  }

  private static List<Scenario> scenarios(long seed, Predicate<Scenario> which) {
    List<Scenario> scenarios =
        Strategy.names().stream()
            .map(name -> new Scenario(name, seed ^ name.hashCode()))
            .filter(which)
            .toList();
    assertThat(scenarios).isNotEmpty();
    return scenarios;
  }

  private static Placement afterChanges(Scenario s) {
    Placement placement = s.place();
    for (int step = 0; step < 3; step++) {
      placement = placement.withNodes(s.changed(placement.nodes()));
    }
    return placement;
  }

  private static void assertAlike(Placement actual, Placement expected) {
    assertThat(actual.layout()).as("%s", actual).isEqualTo(expected.layout());
    for (String key : Samples.keys(50)) {
      int count = actual.nodes().size();
      assertThat(names(actual.replicas(key, count)))
          .isEqualTo(names(expected.replicas(key, count)));
    }
  }

  private static List<String> owners(Placement placement, List<String> keys) {
    return keys.stream().map(key -> placement.locate(key).name()).toList();
  }

  private static double weight(Placement placement, String name) {
    return placement.node(name).map(Node::weight).orElse(0.0);
  }
}
