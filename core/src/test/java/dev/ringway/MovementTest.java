package dev.ringway;

import static dev.ringway.Samples.nodes;
import static dev.ringway.Samples.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ringway.Movement.Flow;
import dev.ringway.Movement.Transfer;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MovementTest {
  @ParameterizedTest
  @ValueSource(strings = {"ring", "slots", "rendezvous-table", "maglev", "modulo"})
  void aKeyMovesExactlyWhenATransferHoldsItsPosition(String name) {
    for (int seed = 0; seed < 10; seed++) {
      Scenario s = new Scenario(name, seed);
      Placement before = s.place();
      Placement after = before.withNodes(s.changed(s.changed(s.nodes)));
      Movement movement = Movement.between(before, after);
      assertThat(movement.exact()).isTrue();
      for (String key : Samples.keys(200)) {
        long position =
            Long.remainderUnsigned(Hash.named("xxh3").hash(key), (long) movement.positions());
        List<String> owners = List.of(before.locate(key).name(), after.locate(key).name());
        Optional<List<String>> transfer =
            movement.transfers().stream()
                .filter(t -> t.first() <= position && position <= t.last())
                .map(t -> List.of(t.from(), t.to()))
                .findAny();
        assertThat(transfer).isEqualTo(Optional.of(owners).filter(o -> !o.get(0).equals(o.get(1))));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"twemproxy", "twemproxy-modula", "nginx", "jedis", "jedis-named", "dubbo"})
  void aPeersExactShareMatchesACountOfKeys(String name) {
    Placement before = Strategy.named(name).place(numbered("cache-", 5));
    Placement after = before.without("cache-1");
    Movement movement = Movement.between(before, after);
    long moved =
        Samples.keys(20_000).stream()
            .filter(k -> !before.locate(k).equals(after.locate(k)))
            .count();
    assertThat(movement.exact()).isTrue();
    assertThat(movement.moved()).isCloseTo(moved / 20_000.0, within(0.015));
  }

  @Test
  void moduloMovesNearlyEverythingAndMostOfItNeedlessly() {
    Placement hundred = Strategy.modulo().place(numbered("", 100));
    Movement movement = Movement.between(hundred, hundred.with(Node.of("100")));
    assertThat(movement.positions()).isEqualTo(10_100);
    assertThat(movement.moved()).isCloseTo(100 / 101.0, within(1e-12));
    assertThat(movement.ideal()).isCloseTo(1 / 101.0, within(1e-12));
    assertThat(movement.needless()).isCloseTo(99 / 101.0, within(1e-12));
  }

  @Test
  void aNewWeightMovesTheDifferenceOfTheShares() {
    Placement even = Strategy.slots().place(nodes("a", "b"));
    Movement movement = Movement.between(even, even.withWeight("b", 3));
    assertThat(movement.transfers()).containsExactly(new Transfer(4096, 8191, "a", "b"));
    assertThat(movement.ideal()).isEqualTo(0.25);
    assertThat(movement.needless()).isZero();
  }

  @Test
  void aWholeSixtyFourBitRingCanChangeHands() {
    Placement old = Strategy.named("jedis").place(nodes("a"));
    Movement movement = Movement.between(old, old.withNodes(nodes("b")));
    assertThat(movement.transfers()).containsExactly(new Transfer(0, -1, "a", "b"));
    assertThat(movement.flows()).containsExactly(new Flow("a", "b", 1));
  }

  @Test
  void placementsWithoutCommonRangesAreSampledAndSaySo() {
    List<Node> four = numbered("n", 4);
    Placement ring = Strategy.ring().place(four);
    for (Strategy other :
        List.of(Strategy.slots(), Strategy.rendezvous(), Strategy.ring().withHash("md5"))) {
      Movement movement = Movement.between(ring, other.place(four));
      assertThat(movement.exact()).isFalse();
      assertThat(movement.transfers()).isEmpty();
      assertThat(movement.moved()).isCloseTo(0.75, within(0.02));
      assertThat(movement.ideal()).isZero();
    }
  }

  @Test
  void aNewHashTagMovesTaggedKeysSoItsMovementIsNotCalledExact() {
    Placement plain = Strategy.ring().place(nodes("a", "b"));
    Placement tagged = Strategy.ring().withHashTag("{}").place(plain.nodes());
    assertThat(Movement.between(plain, tagged).exact()).isFalse();
  }
}
