package dev.ringway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Docs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class StrategiesPageTest {
  @Test
  void twoCopiesLieInTwoZones() {
    Placement zoned =
        Strategy.ring()
            .place(
                List.of(
                    Node.of("a").withZone("east"),
                    Node.of("b").withZone("east"),
                    Node.of("c").withZone("west")));
    List<Node> apart = zoned.replicas("user:42", 2); // one in the east and one in the west

    assertThat(apart).extracting(node -> node.zone().orElseThrow()).containsOnly("east", "west");
  }

  @Test
  void aNumberIsAnotherKeyThanItsDigitsUnderEveryStrategy() {
    for (String name : Strategy.names()) {
      Placement placement = Strategy.named(name).place(Samples.numbered("10.0.0.1:", 10));
      assertThat(
              LongStream.range(0, 1000)
                  .filter(id -> !placement.locate(id).equals(placement.locate(Long.toString(id)))))
          .hasSizeGreaterThan(500);
    }
  }

  @Test
  void thePageShowsTheseExamples() {
    Docs.assertExamplesAreIn("docs/strategies.md", StrategiesPageTest.class);
  }

  @Test
  void aThirdNodeTakesAboutItsShare() {
    Placement placement = Strategy.ring().place(List.of(Node.of("a"), Node.of("b", 2)));
    Node owner = placement.locate("user:42");
    List<Node> copies = placement.replicas("user:42", 2);
    Movement movement = Movement.between(placement, placement.with(Node.of("c")));

    assertThat(copies).hasSize(2).startsWith(owner);
    assertThat(movement.moved()).isBetween(0.2, 0.3);
  }

  @Test
  void aRingTakesACallersHashAndLabels() {
    Hash mine =
        (bytes, offset, length) -> {
          CRC32C crc = new CRC32C();
          crc.update(bytes, offset, length);
          return crc.getValue();
        };
    Strategy legacy =
        Strategy.ring().withHash(mine).withPoints(100).withLabels((name, i) -> name + "-" + i);

    Placement ring = legacy.place(Samples.nodes("a", "b", "c"));
    assertThat(Stream.of("a-0", "b-50", "c-99").map(label -> ring.locate(label).name()))
        .containsExactly("a", "b", "c");
  }

  @Test
  void theGuideStatesEachStrategysGuarantees() throws IOException {
    List<Guarantee> columns =
        List.of(
            Guarantee.WEIGHTED,
            Guarantee.ORDER_INDEPENDENT,
            Guarantee.HISTORY_INDEPENDENT,
            Guarantee.MINIMAL_MOVEMENT,
            Guarantee.REMOVES_ANY_NODE,
            Guarantee.CONSTANT_TIME);
    for (String name : Samples.NATIVE) {
      assertThat(row(name))
          .endsWith(
              columns.stream()
                  .map(g -> Strategy.named(name).guarantees().contains(g) ? "yes" : "no")
                  .collect(Collectors.joining(" | ", "| ", " |")));
    }
  }

  @Test
  void theTableOfHashesStatesTheirWidthsAndAnswers() throws IOException {
    for (String name : Hash.names()) {
      Hash hash = Hash.named(name);
      assertThat(row(name))
          .contains("| " + hash.bits() + " |")
          .endsWith("`%x` |".formatted(hash.hash("apple")));
    }
  }

  private static String row(String name) throws IOException {
    return Files.readAllLines(Docs.root().resolve("docs/strategies.md")).stream()
        .filter(line -> line.startsWith("| `" + name + "` |"))
        .findFirst()
        .orElseThrow();
  }
}
