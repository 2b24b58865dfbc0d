package dev.ringway.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Docs;
import dev.ringway.testing.Programs;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the shell blocks of docs/replicas.md as they stand, but on free ports. */
class ReplicasPageTest {
  private static final Pattern BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");
  private static final Pattern PORT = Pattern.compile("\\b(2?7[01]0\\d|22121)\\b");

  private final Map<String, String> ports = new HashMap<>();
  @TempDir Path folder;

  @Test
  void theWalkThroughSurvivesAKilledPrimaryAndAddsANode() throws IOException {
    Programs.require("redis-server");
    Programs.require("redis-cli");
    String page = Files.readString(Docs.root().resolve("docs/replicas.md"));
    String blocks = BLOCK.matcher(page).results().map(block -> block.group(1)).collect(joining());
    String java = Programs.java(Main.class).stream().collect(joining("' '", "'", "'"));
    Path launcher =
        Files.writeString(folder.resolve("ringway"), "#!/bin/sh\nexec " + java + " \"$@\"");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();

    String out =
        new Shell(folder)
            .run(
                "set -e; PATH=\"$PWD:$PATH\"; trap 'kill -9 $(cat */pid)' EXIT\n"
                    + PORT.matcher(blocks).replaceAll(port -> free(port.group()))
                    + "trap - EXIT\n")
            .ok();

    assertThat(out.replaceAll(" +", " "))
        .containsSubsequence(
            "a 127.0.0.1:" + free("7001") + " primary",
            "a 127.0.0.1:" + free("7101") + " replica",
            "stable: 1,000 keys",
            "a 127.0.0.1:" + free("7101") + " primary",
            "Moved 2",
            "stable: 1,000 keys")
        .endsWith("name 42\n");
  }

  private String free(String port) {
    while (!ports.containsKey(port)) {
      String candidate = Integer.toString(ServerProcess.freePort());
      if (!ports.containsValue(candidate)) {
        ports.put(port, candidate);
      }
    }
    return ports.get(port);
  }
}
