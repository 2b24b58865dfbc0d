package dev.ringway.analysis;

import static dev.ringway.analysis.Fixtures.keys;
import static dev.ringway.analysis.Fixtures.nodes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.analysis.Comparison.Candidate;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComparisonTest {
  private static final Strategy TABLE = Strategy.named("rendezvous-table");

  @Test
  void recommendsTheSmallestEvenStrategyThatIsFastAndMovesNothingNeedlessly() {
    List<Strategy> strategies =
        List.of(
            Strategy.ring(), Strategy.slots(), TABLE, Strategy.named("maglev"), Strategy.modulo());

    Comparison comparison = Comparison.of(nodes(100), strategies);

    assertThat(comparison.recommended()).contains(TABLE);
    assertThat(comparison.recommendedIfShared()).contains(Strategy.slots());
    assertThat(comparison.idealOnAdd()).isEqualTo(1 / 101.0);
    assertThat(comparison.idealOnRemove()).hasValue(0.01);
    Candidate modulo = comparison.candidates().get(4);
    assertThat(modulo.movedOnAdd()).isCloseTo(100 / 101.0, withinPercentage(1e-6));
    assertThat(modulo.movedOnRemove().orElseThrow()).isCloseTo(0.99, withinPercentage(1e-6));
  }

  @Test
  void withNothingEvenEnoughTheMostEvenIsRecommended() {
    Strategy finer = Strategy.ring().withPoints(40);

    assertThat(
            Comparison.of(nodes(50), List.of(Strategy.ring().withPoints(2), finer)).recommended())
        .contains(finer);
  }

  @Test
  void saysWhyAStrategyIsLeftOut() {
    List<Node> heavy = List.of(Node.of("new", 10_000), Node.of("b", 5_000));

    Comparison comparison =
        Comparison.of(heavy, List.of(Strategy.ring(), Strategy.named("jump"), Strategy.slots()));

    assertThat(comparison.candidates())
        .extracting(Candidate::strategy)
        .containsExactly(Strategy.slots());
    assertThat(comparison.omissions().get(0).reason()).contains("million points");
    assertThat(comparison.omissions().get(1).reason()).contains("weight");
  }

  @Test
  void countsTheCallersKeysForEveryStrategy() {
    List<String> keys = keys(1_000);
    Placement ring = Strategy.ring().place(nodes(3));
    Node last = ring.nodes().get(2);

    Candidate candidate =
        Comparison.of(nodes(3), List.of(Strategy.modulo(), Strategy.ring()), Keys.of(keys))
            .candidates()
            .get(1);

    assertThat(candidate.balance()).isEqualTo(Balance.of(ring, Keys.of(keys)));
    assertThat(candidate.movedOnRemove())
        .hasValue((double) keys.stream().map(ring::locate).filter(last::equals).count() / 1_000);
  }

  @Test
  void theOnlyNodeCannotBeRemoved() {
    Comparison comparison = Comparison.of(nodes(1), List.of(Strategy.ring()));

    assertThat(comparison.idealOnRemove()).isEmpty();
    assertThat(comparison.candidates().get(0).movedOnRemove()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ring", "slots", "rendezvous-table", "maglev", "modulo"})
  void memoryIsThatOfTheArraysBehindTheLookup(String name) throws ReflectiveOperationException {
    Placement placement = Strategy.named(name).place(nodes(100));
    Field locator = Placement.class.getDeclaredField("locator");
    locator.setAccessible(true);

    assertThat(MemoryEstimate.of(placement).orElseThrow())
        .isCloseTo(arrayBytes(locator.get(placement)), withinPercentage(5));
  }

  private static long arrayBytes(Object holder) throws IllegalAccessException {
    Map<Class<?>, Integer> sizes =
        Map.of(long[].class, 8, int[].class, 4, char[].class, 2, byte[].class, 1);
    long bytes = 0;
    for (Field field : holder.getClass().getDeclaredFields()) {
      field.setAccessible(true);
      Object value = Modifier.isStatic(field.getModifiers()) ? null : field.get(holder);
      if (value != null && sizes.containsKey(value.getClass())) {
        bytes += (long) Array.getLength(value) * sizes.get(value.getClass());
      }
    }
    return bytes;
  }
}
