package dev.ringway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Answers recorded from the real peers. */
class PeerVectorsTest {
  private static final Path VECTORS = Path.of("src/test/resources/vectors");

  static List<Path> cases() throws IOException {
    try (Stream<Path> files = Files.list(VECTORS)) {
      List<Path> cases = files.filter(Files::isDirectory).sorted().toList();
      assertThat(cases).hasSize(47);
      return cases;
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void everyKeyGoesWhereThePeerSentIt(Path folder) throws IOException {
    Placement placement = strategy(folder).place(nodes(folder));
    Placement restored = Placement.restore(placement.save());
    for (String[] row : rows(folder.resolve("expected.tsv"))) {
      assertThat(placement.locate(row[0]).name()).as(row[0]).isEqualTo(row[1]);
      assertThat(restored.locate(row[0].getBytes(UTF_8)).name()).as(row[0]).isEqualTo(row[1]);
    }
  }

  @Test
  void everyKeyHasTheSlotThatRedisGaveIt() throws IOException {
    Placement nodePerSlot = Strategy.named("redis-cluster").place(Samples.numbered("", 16_384));
    for (String[] row : rows(VECTORS.resolve("keyslots.tsv"))) {
      assertThat(nodePerSlot.locate(row[0]).name()).as(row[0]).isEqualTo(row[1]);
    }
  }

  private static Strategy strategy(Path folder) throws IOException {
    String[] args = Files.readString(folder.resolve("args")).strip().split(" ", -1);
    Strategy strategy = Strategy.named(args[1]);
    for (int i = 2; i < args.length; i += 2) {
      strategy =
          switch (args[i]) {
            case "--hash" -> strategy.withHash(args[i + 1]);
            case "--points" -> strategy.withPoints(Integer.parseInt(args[i + 1]));
            case "--hash-tag" -> strategy.withHashTag(args[i + 1]);
            default -> throw new AssertionError(args[i]);
          };
    }
    return strategy;
  }

  private static List<Node> nodes(Path folder) throws IOException {
    List<Node> nodes = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve("nodes.txt"))) {
      String[] words = line.split(" ", -1);
      nodes.add(words.length == 1 ? Node.of(line) : Node.of(words[0], Integer.parseInt(words[1])));
    }
    return nodes;
  }

  private static List<String[]> rows(Path file) throws IOException {
    List<String[]> rows = Files.readString(file).lines().map(row -> row.split("\t", -1)).toList();
    assertThat(rows).isNotEmpty();
    return rows;
  }
}
