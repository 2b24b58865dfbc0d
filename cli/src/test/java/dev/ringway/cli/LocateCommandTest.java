package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocateCommandTest {
  private static final List<Node> NODES = List.of(Node.of("a"), Node.of("b"), Node.of("c"));
  private static final Placement RING = Strategy.ring().place(NODES);

  @Test
  void answersAsTheLibraryDoesWithEveryFlag() {
    List<String> keys = IntStream.range(0, 200).mapToObj(i -> "{u" + i / 2 + "}:" + i).toList();
    Placement expected =
        Strategy.slots().withHash("crc32").withSlots(64).withHashTag("{}").place(NODES);

    Run run =
        piped(
            String.join("\n", keys),
            (Object[])
                "locate --nodes a,b,c --strategy slots --hash crc32 --slots 64 --hash-tag {} --keys -"
                    .split(" ", -1));

    assertThat(run.ok()).isEqualTo(answers(expected, keys));
  }

  @Test
  void takesEachLineOfAKeysFileExactlyAndSkipsEmptyOnes() {
    List<String> keys = List.of(" padded ", "# no comment", "a\tb", "\"quoted\"", " ", "一致性");

    Run run = piped(String.join("\n\n", keys), "locate", "--nodes", "a,b,c", "--keys", "-");

    assertThat(run.ok()).isEqualTo(answers(RING, keys));
  }

  @Test
  void listsReplicasOwnerFirst() {
    List<String> names = RING.replicas("k", 3).stream().map(Node::name).toList();

    assertThat(ringway("locate", "--nodes", "a,b,c", "--replicas", 3, "k").ok())
        .isEqualTo("k\t" + String.join("\t", names) + "\n");
    assertThat(ringway("locate", "--nodes", "a,b,c", "--replicas", 4, "k").refused())
        .contains("from 1 to the number of nodes, 3");
  }

  @Test
  void aKeyThatLooksLikeAFileOfArgumentsOrAVariableStaysAKey(@TempDir Path folder)
      throws IOException {
    String key = "@" + Files.writeString(folder.resolve("arguments"), "other");

    assertThat(ringway("locate", "--nodes", "a,b,c", key, "${sys:user.home}", "--", "-x").ok())
        .isEqualTo(answers(RING, List.of(key, "${sys:user.home}", "-x")));
  }

  @Test
  void controlCharactersReachNeitherAScreenNorTheLineStructure() {
    assertThat(Run.onScreen("locate", "--nodes", "a,", "x\033[2J\u009B\u202Ey").ok())
        .isEqualTo("x\\u001B[2J\\u009B\\u202Ey\ta\n");
    assertThat(ringway("locate", "--nodes", "a,", "x\nforged").ok()).isEqualTo("x\\nforged\ta\n");
  }

  @Test
  void jsonHoldsEachKeyExactlyWithNoRawControlCharacter() {
    String key = "x\n\033\u007F\u009B\u202E一😀";

    Run run = ringway("locate", "--nodes", "a,b,c", "--replicas", 2, "--format", "json", key);

    JsonNode answer = run.json().get("keys").get(0);
    assertThat(answer.get("key").asText()).isEqualTo(key);
    assertThat(answer.get("node").asText()).isEqualTo(RING.locate(key).name());
    assertThat(answer.get("replicas")).hasSize(2);
    assertThat(run.out()).doesNotContain("\033", "\u007F", "\u009B", "\u202E").contains("一");
  }

  @Test
  void refusesSettingsThatTheStrategyLacksByName() {
    assertThat(ringway("locate", "--nodes", "a,b", "--slots", 8, "k").refused())
        .contains("'ring' has no 'slots'");
    assertThat(ringway("locate", "--nodes", "a,b", "--strategy", "rign", "k").refused())
        .contains("unknown strategy 'rign'", "ring, slots");
  }

  @Test
  void needsKeysInExactlyOneWay() {
    assertThat(ringway("locate", "--nodes", "a,b").refused()).contains("--keys");
    assertThat(ringway("locate", "--nodes", "a,b", "--keys", "-", "k").refused())
        .contains("either");
    assertThat(piped("a\nb\n", "locate", "--nodes", "-", "--keys", "-").refused())
        .contains("only one file");
  }

  private static String answers(Placement placement, List<String> keys) {
    return keys.stream()
        .map(key -> key + "\t" + placement.locate(key).name() + "\n")
        .collect(Collectors.joining());
  }
}
