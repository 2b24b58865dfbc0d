package dev.ringway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Docs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The answers recorded from the real peers, asked of {@code ringway locate}. */
class PeerVectorsTest {
  private static final Path VECTORS = Docs.root().resolve("core/src/test/resources/vectors");

  static List<String> cases() throws IOException {
    try (Stream<Path> files = Files.list(VECTORS)) {
      return files
          .filter(Files::isDirectory)
          .map(folder -> folder.getFileName().toString())
          .sorted()
          .toList();
    }
  }

  @Test
  void noCaseIsMissing() throws IOException {
    assertThat(cases()).hasSizeGreaterThanOrEqualTo(47);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void everyKeyIsWhereThePeerPutIt(String name) throws IOException {
    Path folder = VECTORS.resolve(name);
    String expected = Files.readString(folder.resolve("expected.tsv"));
    List<Object> arguments =
        new ArrayList<>(List.of("locate", "--keys", "-", "--nodes", folder.resolve("nodes.txt")));
    arguments.addAll(List.of(Files.readString(folder.resolve("args")).strip().split(" ", -1)));

    Run run = Run.piped(expected.replaceAll("\t[^\n]*", ""), arguments.toArray());

    assertThat(run.ok()).isEqualTo(expected);
  }

  @Test
  void aQuirkThatHurtsIsWarnedOfOnStandardError() {
    Run run =
        Run.ringway(
            "locate", "--nodes", "a:1,b:1", "--strategy", "twemproxy", "--hash", "crc32", "k");

    assertThat(run.ok()).startsWith("k\t").hasLineCount(1);
    assertThat(run.err()).contains("warning:", "crc32");
  }
}
