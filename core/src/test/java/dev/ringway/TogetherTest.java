package dev.ringway;

import static dev.ringway.Samples.nodes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TogetherTest {
  private static final List<Node> NODES = nodes("a:1", "b:1", "c:1", "d:1", "e:1");

  @ParameterizedTest
  @MethodSource("dev.ringway.Strategy#names")
  void keysWithAPrefixLieWhereThePrefixDoesAndNoOtherKeyMoves(String name) {
    Placement plain = Strategy.named(name).place(NODES.subList(0, 4)).with(NODES.get(4));
    Placement grouped =
        Placement.restore(
            plain.withStrategy(plain.strategy().withTogether(List.of("rq:", "é"))).save());

    for (int i = 0; i < 500; i++) {
      byte[] framed = ("..rq:{" + i + "}..").getBytes(UTF_8);
      assertThat(grouped.locate("rq:" + i)).isEqualTo(plain.locate("rq:"));
      assertThat(grouped.locate(framed, 2, framed.length - 4)).isEqualTo(plain.locate("rq:"));
      assertThat(grouped.replicas("é" + i, 3)).isEqualTo(plain.replicas("é", 3));
      assertThat(grouped.locate("rq" + i)).isEqualTo(plain.locate("rq" + i));
      assertThat(grouped.locate(i)).isEqualTo(plain.locate(i));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "rq:job:1, rq:",
    "rq:mail:1, rq:mail:",
    "rq:mail, rq:",
    "rq:{t}, rq:",
    "{t}rq:, t",
    "q:{t}:1, t",
    "q:{t, q:{t",
    "rq, rq",
    "'', ''"
  })
  void theLongestPrefixPlacesAKeyBeforeAnyTag(String key, String part) {
    Strategy strategy =
        Strategy.slots().withHashTag("{}").withTogether(List.of("rq:", "rq:mail:", "q:{t}:"));

    assertThat(strategy.placedBy(key.getBytes(UTF_8))).asString(UTF_8).isEqualTo(part);
    assertThat(strategy.place(NODES).locate(key))
        .isEqualTo(Strategy.slots().place(NODES).locate(part));
  }

  @Test
  void noRangesDescribeAChangeOfPrefixes() {
    Placement plain = Strategy.slots().place(NODES);
    Placement grouped = plain.withStrategy(Strategy.slots().withTogether(List.of("rq:")));

    assertThat(Movement.between(plain, grouped).exact()).isFalse();
    assertThat(Movement.between(grouped, grouped.without("a:1")).exact()).isTrue();
  }

  @Test
  void orderAndRepeatsMakeNoDifference() {
    Strategy strategy = Strategy.jump().withTogether(List.of("b", "a", "b"));

    assertThat(strategy)
        .isEqualTo(Strategy.jump().withTogether(List.of("a", "b")))
        .isNotEqualTo(Strategy.jump())
        .hasToString("jump (hash xxh3, together a, together b)");
    assertThat(strategy.withTogether(List.of())).isEqualTo(Strategy.jump());
  }

  @Test
  void prefixesPastTheLimitsAreRefused() {
    List<String> many = IntStream.range(0, 257).mapToObj("%0256d"::formatted).toList();
    assertThat(Strategy.ring().withTogether(many.subList(0, 256)).together()).hasSize(256);

    for (List<String> bad :
        List.of(many, List.of(""), List.of("é".repeat(129)), List.of("\uD800"))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Strategy.ring().withTogether(bad))
          .withMessageContaining("prefix");
    }
  }
}
