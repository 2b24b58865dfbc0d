package dev.ringway.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Docs;
import dev.ringway.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Has spin search every state of the protocol's model. */
class ModelTest {
  @TempDir Path folder;

  @Test
  void noInterleavingLosesAWriteAndAChangeCanEnd() throws IOException {
    assertThat(spin())
        .contains("errors: 0")
        .doesNotContain("Search not completed", "max search depth too small")
        .as("every statement of a run is reached")
        .containsPattern("unreached in proctype Run\\s+\\(0 of");
  }

  @ParameterizedTest
  @ValueSource(strings = {"FENCE", "BARRIER", "FIRST_KILL", "SECOND_KILL", "REGISTRY_CHECK"})
  void theModelFailsWithoutEachOfItsSafeguards(String safeguard) throws IOException {
    assertThat(spin("-DWITHOUT_" + safeguard)).contains("assertion violated", "errors: 1");
  }

  /** Spin writes its verifier into the folder in which it runs. */
  private String spin(String... macros) throws IOException {
    Programs.require("gcc");
    Files.copy(Docs.root().resolve("faults/model/move.pml"), folder.resolve("move.pml"));
    List<String> command = new ArrayList<>();
    command.addAll(List.of("sh", "-c", "cd \"$0\" && exec \"$@\"", folder.toString()));
    command.add(Programs.require("spin"));
    command.addAll(List.of(macros));
    command.addAll(List.of("-run", "-O1", "-E", "move.pml"));
    return Programs.run(command);
  }
}
