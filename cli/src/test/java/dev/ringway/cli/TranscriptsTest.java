package dev.ringway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Docs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The output that the docs quote under a command is what that command prints. */
class TranscriptsTest {
  private static final Pattern TRANSCRIPT =
      Pattern.compile("(?ms)^\\$ \\./ringway ([^\\n]+)\\n(.*?)(?=^\\$ |^```)");

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/consistent-hashing.md"})
  void everyQuotedLineIsPrintedInThatOrder(String page) throws IOException {
    String text = Files.readString(Docs.root().resolve(page));

    assertThat(TRANSCRIPT.matcher(text).results())
        .isNotEmpty()
        .allSatisfy(
            transcript ->
                assertThat(Run.ringway((Object[]) transcript.group(1).split(" ", -1)).ok().lines())
                    .containsSubsequence(transcript.group(2).lines().toList()));
  }
}
