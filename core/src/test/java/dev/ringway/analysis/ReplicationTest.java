package dev.ringway.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Router;
import dev.ringway.Strategy;
import dev.ringway.analysis.Replication.ZoneLoss;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReplicationTest {
  private static final List<String> KEYS = IntStream.range(0, 2000).mapToObj(i -> "k" + i).toList();
  private static final Placement PLACEMENT =
      Strategy.rendezvous()
          .place(
              List.of(
                  Node.of("a").withZone("east"),
                  Node.of("b").withZone("east"),
                  Node.of("c").withZone("east"),
                  Node.of("d").withZone("west")));

  @Test
  void theOnlyNodeOfOneOfTwoZonesHoldsACopyOfEveryKey() {
    Replication replication = Replication.of(PLACEMENT, 3);

    assertThat(replication.balance().nodes().get(3).share()).isEqualTo(1.0 / 3);
    assertThat(replication.balance().nodes().get(0).share()).isCloseTo(2.0 / 9, within(0.005));
    assertThat(replication.losses()).extracting(ZoneLoss::nodes).containsExactly(3, 1);
    assertThat(replication.losses()).extracting(ZoneLoss::fewestLeft).containsExactly(1, 2);
    assertThat(replication.losses()).extracting(ZoneLoss::degraded).containsOnly(1.0);
    assertThat(replication.losses()).extracting(ZoneLoss::lost).containsOnly(0.0);
  }

  @Test
  void aZonesLossIsWhatARouterDoesWithItsNodesDown() {
    for (ZoneLoss loss : Replication.of(PLACEMENT, 1, Keys.of(KEYS)).losses()) {
      Router<String> router = Router.of(PLACEMENT, Node::name);
      PLACEMENT.nodes().stream()
          .filter(node -> node.zone().equals(loss.zone()))
          .forEach(node -> router.markDown(node.name()));
      Map<String, Integer> routed = new HashMap<>();
      KEYS.forEach(key -> routed.merge(router.route(key), 1, Integer::sum));
      long shed = KEYS.stream().filter(k -> !router.locate(k).equals(PLACEMENT.locate(k))).count();

      assertThat(loss.rerouted()).isEqualTo(shed / 2000.0).isEqualTo(loss.lost());
      assertThat(routed.get(loss.fullest())).isEqualTo(Collections.max(routed.values()));
      assertThat(loss.overload()).isCloseTo(routed.get(loss.fullest()) / 500.0, within(1e-9));
    }
  }

  @Test
  void aSecondNodeInAZoneTakesHalfOfThatZonesCopies() {
    Placement after = PLACEMENT.with(Node.of("e").withZone("west"));
    ReplicaMovement movement = ReplicaMovement.between(PLACEMENT, after, 2);

    assertThat(movement.keysAffected()).isCloseTo(0.5, within(0.01));
    assertThat(movement.moved()).isCloseTo(0.25, within(0.005));
    assertThat(movement.mostOfOneKey()).isOne();
  }

  @Test
  void keysThatRememberASampleAreReadOnce() {
    AtomicInteger readings = new AtomicInteger();
    Keys keys =
        KeySample.of(
            visitor -> {
              readings.incrementAndGet();
              Keys.of(KEYS).forEach(visitor);
            });

    assertThat(Balance.of(PLACEMENT, keys).basis())
        .isEqualTo(Replication.of(PLACEMENT, 2, keys).balance().basis())
        .isEqualTo(ReplicaMovement.between(PLACEMENT, PLACEMENT, 2, keys).basis())
        .isEqualTo(new Basis(Basis.Kind.KEYS, 2000));
    assertThat(readings).hasValue(1);
  }

  @Test
  void withoutZonesNoneCanBeLost() {
    Placement plain = Strategy.ring().place(List.of(Node.of("a"), Node.of("b")));

    assertThat(Replication.of(plain, 2, Keys.of(KEYS)).losses()).isEmpty();
  }

  @Test
  void aBadCountOrNoKeysAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> Replication.of(PLACEMENT, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> Replication.of(PLACEMENT, 5));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Replication.of(PLACEMENT, 2, Keys.of(List.of())))
        .withMessageContaining("no keys");
  }
}
