package dev.ringway;

import static dev.ringway.Samples.fairShare;
import static dev.ringway.Samples.holdings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** How even the tables are at their default sizes. */
class BalanceTest {
  @Test
  void aRendezvousTableOfAHundredNodesIsWithinFivePercentAndMovesNothingNeedlessly() {
    Placement table = Strategy.rendezvousTable().place(Samples.numbered("node-", 100));
    assertThat(Collections.max(holdings(table).values()) / ((1 << 18) / 100.0)).isLessThan(1.05);
    Movement movement = Movement.between(table, table.without("node-7").with(Node.of("new", 2)));
    assertThat(movement.needless()).isZero();
    assertThat(movement.moved()).isBetween(0.02, 0.035);
  }

  @Test
  void maglevGivesEachNodeItsShareToTheSlotAndMovesLittleNeedlessly() {
    List<Node> nodes =
        Samples.numbered("", 30).stream()
            .map(node -> node.withWeight(0.5 + Integer.parseInt(node.name()) % 4))
            .toList();
    Placement table = Strategy.maglev().place(nodes);
    Map<String, Double> held = holdings(table);
    for (Node node : nodes) {
      assertThat(held.get(node.name())).isCloseTo(65_537 * fairShare(node, nodes), within(1.0));
    }
    assertThat(Movement.between(table, table.without("7")).needless()).isBetween(1e-4, 0.01);
  }

  @Test
  void theLightestNodeStillHasAPointOnTheRing() {
    Placement ring = Strategy.ring().place(List.of(Node.of("a"), Node.of("tiny", 1e-9)));
    assertThat(holdings(ring).get("tiny")).isPositive();
  }

  @Test
  void extremeWeightsLeaveEveryKeyWithTheHeavyNode() {
    List<Node> nodes = List.of(Node.of("heavy", 1e12), Node.of("light", 1e-9));
    for (String name : List.of("slots", "rendezvous", "rendezvous-table", "maglev")) {
      Placement placement = Strategy.named(name).place(nodes);
      assertThat(Samples.keys(100)).allMatch(key -> placement.replicas(key, 2).equals(nodes));
    }
  }

  @Test
  void theLastOfTheMostNodesOwnsKeys() {
    List<Node> nodes = Samples.numbered("", 65_536);
    for (Strategy strategy :
        List.of(Strategy.ring().withPoints(1), Strategy.slots().withSlots(1 << 16))) {
      Placement placement = Placement.restore(strategy.place(nodes).save());
      assertThat(holdings(placement).get("65535")).isPositive();
    }
  }
}
