package dev.ringway.analysis;

import static dev.ringway.analysis.Fixtures.keys;
import static dev.ringway.analysis.Fixtures.nodes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ringway.Movement;
import dev.ringway.Movement.Flow;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PlanTest {
  @Test
  void countsTheCallersKeysThatChangeOwner() {
    Placement three =
        Fixtures.tinyRing(Map.of("a", List.of(10), "b", List.of(20), "c", List.of(30)));

    Plan plan =
        Plan.of(
            Movement.between(three, three.without("a")), Keys.of(List.of("5", "15", "25", "200")));

    assertThat(plan.flows()).containsExactly(new Flow("a", "b", 0.5));
    assertThat(plan.moved()).isEqualTo(0.5);
    assertThat(plan.needless()).isZero();
    assertThat(plan.after().nodes()).extracting(Balance.Share::keys).containsExactly(3L, 1L);
  }

  @Test
  void moduloMovesHalfOfAllKeysNeedlesslyFromThreeNodesToFour() {
    Placement three = Strategy.modulo().place(nodes(3));

    Plan plan = Plan.of(Movement.between(three, three.with(Node.of("new"))));

    assertThat(plan.basis().kind()).isEqualTo(Basis.Kind.EXACT);
    assertThat(List.of(plan.moved(), plan.ideal(), plan.needless()))
        .usingElementComparator((a, b) -> Math.abs(a - b) < 1e-12 ? 0 : 1)
        .containsExactly(0.75, 0.25, 0.5);
  }

  @Test
  void aChangeOfStrategyIsSampledButItsBalancesStayExact() {
    Plan plan =
        Plan.of(
            Movement.between(Strategy.ring().place(nodes(4)), Strategy.slots().place(nodes(4))));

    assertThat(plan.basis().kind()).isEqualTo(Basis.Kind.SAMPLED);
    assertThat(plan.moved()).isCloseTo(0.75, within(0.01)).isEqualTo(plan.needless());
    assertThat(plan.after().basis().kind()).isEqualTo(Basis.Kind.EXACT);
    assertThat(plan.after().peakToFair()).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("dev.ringway.analysis.Fixtures#everyStrategy")
  void countedKeysAgreeWithTheMovement(Placement placement) {
    Movement movement = Movement.between(placement, placement.with(Node.of("10.0.0.9:6379", 1)));

    Plan plan = Plan.of(movement, Keys.of(keys(30_000)));

    assertThat(plan.moved()).isCloseTo(movement.moved(), within(0.015));
    assertThat(plan.needless()).isCloseTo(movement.needless(), within(0.015));
    assertThat(plan.flows().stream().mapToDouble(Flow::share).sum())
        .isCloseTo(plan.moved(), within(1e-9));
  }
}
