package dev.ringway.analysis;

import static dev.ringway.analysis.Fixtures.keys;
import static dev.ringway.analysis.Fixtures.nodes;
import static dev.ringway.analysis.Fixtures.tinyRing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.analysis.Balance.Share;
import dev.ringway.analysis.Failover.Failure;
import dev.ringway.analysis.Failover.Heir;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AnalysisTest {
  // a owns 0-31 and 224-255, and 96-127; b owns 32-95; c owns 128-223.
  private static final Placement RING =
      tinyRing(Map.of("a", List.of(31, 127), "b", List.of(95), "c", List.of(223)));

  private static final Keys EVERY_POSITION =
      Keys.of(IntStream.range(0, 256).mapToObj(Integer::toString).toList());

  @Test
  void sharesAreTheLengthsOfArcs() {
    Balance balance = Balance.of(RING);

    assertThat(balance.basis().kind()).isEqualTo(Basis.Kind.EXACT);
    assertThat(balance.nodes()).extracting(Share::share).containsExactly(0.375, 0.25, 0.375);
    assertThat(balance.nodes()).extracting(Share::fair).containsExactly(0.5, 0.25, 0.25);
    assertThat(balance.peakToFair()).isEqualTo(1.5);
    assertThat(balance.lowToFair()).isEqualTo(0.75);
    assertThat(balance.peakByChance()).isEqualTo(1);
  }

  @Test
  void aFailedNodesArcsGoToTheNextPointsAcrossZeroToo() {
    Failover failover = Analysis.of(RING, Views.defaults()).failover();

    assertThat(failover.failures())
        .containsExactly(
            new Failure(
                "a",
                2,
                List.of(new Heir("b", 2 / 3.0), new Heir("c", 1 / 3.0)),
                failover.failures().get(0).fullest(),
                2),
            new Failure("b", 1, List.of(new Heir("a", 1)), "c", 1.5),
            new Failure("c", 1, List.of(new Heir("a", 1)), "a", 1.5));
    assertThat(failover.worst().orElseThrow().node()).isEqualTo("a");
  }

  @Test
  void exactSpreadEqualsACountOfEveryPosition() {
    Spread exact = Analysis.of(RING, Views.defaults()).spread();
    Spread counted = Analysis.of(RING, Views.defaults(), EVERY_POSITION).spread();

    // Each client lacks one node of three, and each node is lacked by some client. So a key lands
    // on its owner and its heir, and a node receives its own keys and all that it can inherit.
    assertThat(exact.visibleNodes()).isEqualTo(2);
    assertThat(exact.mean()).isEqualTo(2).isEqualTo(counted.mean());
    assertThat(exact.max()).isEqualTo(2);
    assertThat(exact.loads()).extracting(Share::share).containsExactly(1.0, 0.5, 0.5);
    assertThat(counted.loads()).extracting(Share::keys).containsExactly(256L, 128L, 128L);
  }

  @Test
  void clientsThatAgreeHaveNoSpreadAndModuloHasFarMoreThanARing() {
    Placement ring = Strategy.ring().place(nodes(50));

    assertThat(Analysis.of(ring, new Views(8, 1)).spread().mean()).isCloseTo(1, within(1e-9));
    assertThat(Analysis.of(ring, Views.defaults()).spread().mean()).isBetween(1.5, 2.5);
    assertThat(Analysis.of(Strategy.modulo().place(nodes(50)), Views.defaults()).spread().mean())
        .isGreaterThan(3);
  }

  @ParameterizedTest
  @MethodSource("dev.ringway.analysis.Fixtures#everyStrategy")
  void derivedFiguresAgreeWithWhereRealKeysAndTheirReplicasGo(Placement placement) {
    Analysis derived = Analysis.of(placement, Views.defaults());
    Analysis counted = Analysis.of(placement, Views.defaults(), Keys.of(keys(40_000)));

    assertThat(derived.balance().basis().kind())
        .isEqualTo(placement.layout().isPresent() ? Basis.Kind.EXACT : Basis.Kind.SAMPLED);
    assertThat(counted.spread().mean()).isCloseTo(derived.spread().mean(), within(0.02));
    for (int i = 0; i < placement.nodes().size(); i++) {
      assertThat(counted.balance().nodes().get(i).share())
          .isCloseTo(derived.balance().nodes().get(i).share(), within(0.01));
      Failure expected = counted.failover().failures().get(i);
      Failure failure = derived.failover().failures().get(i);
      Map<String, Double> heirs =
          expected.heirs().stream().collect(Collectors.toMap(Heir::node, Heir::share));
      assertThat(failure.overload()).isCloseTo(expected.overload(), within(0.07));
      assertThat(failure.heirs())
          .hasSize(4)
          .allSatisfy(
              heir -> assertThat(heir.share()).isCloseTo(heirs.get(heir.node()), within(0.03)));
    }
  }

  @Test
  void manyKeysAreAllCountedInOnePassAndSampledForTheRest() {
    Placement placement = Strategy.ring().place(nodes(4));
    // Sorted by owner, so that a sample of only the first keys would miss whole nodes.
    Iterator<String> once =
        keys(300_000).stream().collect(Collectors.groupingBy(placement::locate)).values().stream()
            .flatMap(List::stream)
            .iterator();

    Analysis analysis = Analysis.of(placement, new Views(1, 1), Keys.of(() -> once));

    assertThat(analysis.balance().basis()).isEqualTo(new Basis(Basis.Kind.KEYS, 300_000));
    assertThat(analysis.spread().basis().kind()).isEqualTo(Basis.Kind.SAMPLED_KEYS);
    assertThat(analysis.spread().basis().keys()).isBetween(65_000L, 131_072L);
    for (int i = 0; i < 4; i++) {
      assertThat(analysis.spread().loads().get(i).share())
          .isCloseTo(analysis.balance().nodes().get(i).share(), within(0.01));
    }
  }

  @Test
  void chanceExplainsThePeakOfAPerfectStrategyButNotOfACoarseRing() {
    Keys keys = Keys.of(keys(50_000));
    Balance even = Balance.of(Strategy.named("jump").place(nodes(100)), keys);
    Balance coarse = Balance.of(Strategy.ring().withPoints(10).place(nodes(100)), keys);

    assertThat(even.peakToFair()).isBetween(1.05, even.peakByChance());
    assertThat(coarse.peakToFair()).isGreaterThan(coarse.peakByChance());
  }

  @Test
  void onlyTheGreatestHeirsOfAThousandNodesAreListed() {
    Failure failure =
        Analysis.of(Strategy.slots().place(nodes(1000)), new Views(1, 1))
            .failover()
            .failures()
            .get(0);

    assertThat(failure.heirCount()).isEqualTo(999);
    assertThat(failure.heirs()).hasSize(100);
  }

  @Test
  void oneNodeHasNothingToFailOverTo() {
    Analysis analysis = Analysis.of(Strategy.ring().place(nodes(1)), Views.defaults());

    assertThat(analysis.balance().peakToFair()).isEqualTo(1);
    assertThat(analysis.failover().worst()).isEmpty();
    assertThat(analysis.spread().max()).isEqualTo(1);
  }

  @Test
  void refusesNoKeysAndImpossibleViews() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Balance.of(RING, Keys.of(List.of())))
        .withMessageContaining("no keys");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Views(0, 1))
        .withMessageContaining("clients");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Views(1, Double.NaN))
        .withMessageContaining("visible");
  }
}
