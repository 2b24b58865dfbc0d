package dev.ringway;

import static dev.ringway.Samples.fairShare;
import static dev.ringway.Samples.holdings;
import static dev.ringway.Samples.nodes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ringway.reference.SlotsReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class SlotsTest {
  private static final List<Range> LOPSIDED =
      List.of(new Range(0, 11999, "a"), new Range(12000, 15999, "b"), new Range(16000, 16383, "c"));

  @Property(seed = "1", tries = 60, shrinking = ShrinkingMode.OFF)
  void longHistoriesStayBalancedAndMoveOnlyWhatTheyMust(@ForAll long seed) {
    Random random = new Random(seed);
    int slots = List.of(64, 100, 257, 1024, 16_384).get(random.nextInt(5));
    double spread = List.of(0.0, 0.5, 2.0, 8.0).get(random.nextInt(4));
    Placement before = Strategy.slots().withSlots(slots).place(nodes("first"));
    for (int step = 0; step < 200; step++) {
      List<Node> nodes = new ArrayList<>(before.nodes());
      for (int change = random.nextInt(4) == 0 ? random.nextInt(15) : 0; change >= 0; change--) {
        double weight = Math.exp(spread * random.nextDouble(-1, 1));
        int index = random.nextInt(nodes.size());
        int kind = random.nextInt(7);
        if (kind < 3 && nodes.size() < 64) {
          nodes.add(Node.of(random.nextInt(1000) + "/" + step + "/" + change, weight));
        } else if (kind < 5 && nodes.size() > 1) {
          nodes.remove(index);
        } else {
          nodes.set(index, nodes.get(index).withWeight(weight));
        }
      }
      Placement after = before.withNodes(nodes);
      Map<String, Double> had = holdings(before);
      Map<String, Double> has = holdings(after);
      double gained = 0;
      for (Node node : nodes) {
        assertThat(has.get(node.name())).isCloseTo(slots * fairShare(node, nodes), within(2.0));
        gained += Math.max(0, has.get(node.name()) - had.getOrDefault(node.name(), 0.0));
      }
      Movement movement = Movement.between(before, after);
      assertThat(movement.needless()).isZero();
      assertThat(movement.moved() * slots).isCloseTo(gained, within(1e-6));
      before = after;
    }
  }

  @Property(seed = "2", tries = 30, shrinking = ShrinkingMode.OFF)
  void eachChangeGivesTheTableOfTheNaiveReference(@ForAll long seed) {
    Scenario s = new Scenario("slots", seed);
    Placement placement = s.place();
    List<String> expected = SlotsReference.first(s.nodes, Scenario.SLOTS);
    for (int step = 0; step < 15; step++) {
      List<Node> next = s.changed(s.changed(placement.nodes()));
      expected = SlotsReference.next(expected, placement.nodes(), next);
      placement = placement.withNodes(next);
      List<String> actual = new ArrayList<>();
      for (Range range : placement.layout().orElseThrow().ranges()) {
        actual.addAll(Collections.nCopies((int) range.size(), range.node()));
      }
      assertThat(actual).isEqualTo(expected);
    }
  }

  @Example
  void anUnevenTableIsKeptUntilANodeChangesAndIsThenEvenedOut() {
    Placement uneven = Strategy.slots().place(nodes("a", "b", "c"), LOPSIDED);
    assertThat(uneven.withNodes(nodes("c", "b", "a")).layout()).isEqualTo(uneven.layout());
    assertThat(holdings(uneven.with(Node.of("d"))).values())
        .allSatisfy(held -> assertThat(held).isCloseTo(4096, within(2.0)));
  }

  @Example
  void anUnevenRedisClusterGainsANodeFromItsFullestAndLosesOneToItsEmptiest() {
    Placement uneven = Strategy.named("redis-cluster").place(nodes("a", "b", "c"), LOPSIDED);
    assertThat(Placement.restore(uneven.save()).layout().orElseThrow().ranges())
        .isEqualTo(LOPSIDED);
    assertThat(Movement.between(uneven, uneven.with(Node.of("d"))).flows())
        .containsExactly(new Movement.Flow("a", "d", 0.25));
    assertThat(Movement.between(uneven, uneven.without("b")).flows())
        .containsExactly(new Movement.Flow("b", "c", 4000 / 16384.0));
  }

  @Example
  void everyMasterOfAHugeRedisClusterGetsASlot() {
    for (int masters : new int[] {1, 1000, 9001, 16_383}) {
      Placement cluster = Strategy.named("redis-cluster").place(Samples.numbered("m", masters));
      assertThat(cluster.layout().orElseThrow().ranges()).hasSize(masters);
    }
  }

  @Example
  void aTableGrownToAHundredNodesSavesInLessThanABytePerSlot() {
    Placement placement = Strategy.slots().place(nodes("first"));
    for (Node node : Samples.numbered("node-", 99)) {
      placement = placement.with(node);
    }
    assertThat(placement.save()).hasSizeLessThan(16_384);
  }
}
