package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ringway.testing.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TogetherOptionsTest {
  private static final String JOBS = lines("rq:%d");

  @TempDir Path folder;

  @Test
  void applyGathersAndSpreadsAPrefixAndMovesNoOtherKey() {
    ringway("init", folder, "--nodes", "a,b").ok();
    ringway("add", folder, "c").ok();
    piped(lines("rq:%d,job") + lines("k%d,v"), "load", folder, "-").ok();
    String others = piped(lines("k%d"), "locate", "--cluster", folder, "--keys", "-").ok();

    ringway("apply", folder, "--together", "rq:").ok();
    assertThat(keysByNode()).anyMatch(keys -> keys >= 200);
    assertThat(piped(lines("k%d"), "locate", "--cluster", folder, "--keys", "-").ok())
        .isEqualTo(others);
    ringway("verify", folder).ok();

    ringway("apply", folder, "--apart", "rq:").ok();
    assertThat(keysByNode()).allMatch(keys -> keys < 200);
    assertThat(ringway("dump", folder).ok()).hasLineCount(400);
    ringway("verify", folder).ok();
  }

  @Test
  void aPrefixStaysUntilItIsTakenApart() throws IOException {
    Path cluster = folder.resolve("cluster");
    Path nginx =
        Files.writeString(
            folder.resolve("nginx.conf"), "upstream u { hash $uri consistent; server a; }");
    ringway("init", cluster, "--nodes", "a,b", "--together", "rq:").ok();
    ringway("apply", cluster, "--strategy", "ring", "--together", "a,b").ok();
    ringway("apply", cluster, "--nodes", nginx, "--strategy", "nginx").ok();

    assertThat(status(cluster).at("/settings/together")).hasToString("[\"a,b\",\"rq:\"]");
    assertThat(ringway("apply", cluster, "--apart", "rq").refused()).contains("not kept together");
    assertThat(ringway("apply", cluster, "--apart", "rq:", "--together", "rq:").refused())
        .contains("both");
    assertThat(ringway("apply", cluster, "--together", "").refused()).contains("from 1 to 256");
  }

  @Test
  void theAnalysisCommandsSeeThatOneNodeHoldsThePrefix() {
    for (String command : List.of("analyze", "compare")) {
      assertThat(
              piped(JOBS, command, "--nodes", "a,b,c,d", "--together", "rq:", "--keys", "-").ok())
          .contains("together rq:", "4.00");
    }
  }

  @Test
  void initWarnsOfRedisNodesWithoutAHashTag() {
    try (RedisServer one = RedisServer.start();
        RedisServer two = RedisServer.start()) {
      Run untagged = ringway("init", folder.resolve("1"), "--nodes", "a=" + one.address());
      Run tagged =
          ringway("init", folder.resolve("2"), "--nodes", "a=" + two.address(), "--hash-tag", "{}");
      Run embedded = ringway("init", folder.resolve("3"), "--nodes", "a");

      assertThat(List.of(untagged, tagged, embedded)).allSatisfy(Run::ok);
      assertThat(untagged.err()).contains("warning: without --hash-tag");
      assertThat(tagged.err() + embedded.err()).doesNotContain("--hash-tag");
    }
  }

  private List<Long> keysByNode() {
    return status(folder).get("nodes").findValues("keys").stream().map(JsonNode::asLong).toList();
  }

  private static JsonNode status(Path cluster) {
    return ringway("status", cluster, "--format", "json").json();
  }

  private static String lines(String pattern) {
    return IntStream.range(0, 200).mapToObj(i -> pattern.formatted(i) + "\n").collect(joining());
  }
}
