package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalysisCommandsTest {
  private static final String KEYS =
      IntStream.range(0, 1_000).mapToObj(i -> "user:" + i).collect(Collectors.joining("\n"));

  @TempDir Path folder;

  @Test
  void analyzeIsExactForSlots() {
    JsonNode json =
        ringway("analyze", "--nodes", "a,b,c,d", "--strategy", "slots", "--format", "json").json();

    assertThat(json.get("basis").asText()).isEqualTo("exact");
    assertThat(json.get("peakToFair").asDouble()).isEqualTo(1);
    assertThat(json.get("nodes").findValuesAsText("share")).containsOnly("0.25");
    assertThat(json.at("/nodes/0/keys").isNull()).isTrue();
    assertThat(json.at("/failover/worstOverload").asDouble()).isCloseTo(4 / 3.0, within(1e-9));
    assertThat(json.at("/spread/visibleNodes").asInt()).isEqualTo(3);
  }

  @Test
  void analyzeCountsTheKeysThatLocatePlaces() {
    String located = piped(KEYS, "locate", "--nodes", "a,b,c", "--keys", "-").ok();

    JsonNode json =
        piped(KEYS, "analyze", "--nodes", "a,b,c", "--keys", "-", "--format", "json").json();

    assertThat(json.get("basis").asText()).isEqualTo("keys");
    assertThat(json.get("nodes"))
        .hasSize(3)
        .allSatisfy(
            node ->
                assertThat(node.get("keys").asLong())
                    .isEqualTo(
                        located
                            .lines()
                            .filter(line -> line.endsWith("\t" + node.get("name").asText()))
                            .count()));
  }

  @Test
  void sampledFiguresSaySo() {
    assertThat(ringway("analyze", "--nodes", "a,b", "--strategy", "jump").ok())
        .contains("Balance (sampled on 4,194,304 generated keys)", "chance alone");
  }

  @Test
  void columnsLineUpBesideWideCharacters() {
    List<String> lines =
        ringway("analyze", "--nodes", "节点一,abcdef,e\u0301", "--strategy", "modulo")
            .ok()
            .lines()
            .toList();

    assertThat(lines.get(2)).startsWith("NODE    WEIGHT");
    assertThat(lines.get(3)).startsWith("节点一       1");
    assertThat(lines.get(4)).startsWith("abcdef       1");
    assertThat(lines.get(5)).startsWith("e\u0301            1");
  }

  @Test
  void planMakesAllChangesInOneStep() {
    JsonNode json =
        ringway(
                (Object[])
                    "plan --nodes a,b,c,d --strategy slots --remove a --add e --weight e=1 --format json"
                        .split(" ", -1))
            .json();

    assertThat(json.get("moved").asDouble()).isEqualTo(0.25);
    assertThat(json.get("ideal").asDouble()).isEqualTo(0.25);
    assertThat(json.get("needless").asDouble()).isZero();
    assertThat(json.get("flows").toString())
        .isEqualTo("[{\"from\":\"a\",\"to\":\"e\",\"share\":0.25,\"keys\":null}]");
  }

  @Test
  void planToAFileTakesItsWeightsWhileAListKeepsThePresentOnes() throws IOException {
    Path now = Files.writeString(folder.resolve("now.txt"), "a 3\nb 1\n");
    Path next = Files.writeString(folder.resolve("next.txt"), "a\nb\n");

    assertThat(ringway("plan", "--nodes", now, "--strategy", "slots", "--to", next).ok())
        .contains("Reweighting node a", "Moved:    25.00%");
    assertThat(ringway("plan", "--nodes", now, "--strategy", "slots", "--to", "a,b,c").ok())
        .contains("Adding node c,", "Ideal:    20.00%");
  }

  @Test
  void planCountsTheKeysThatChangeOwner() {
    List<String> after =
        piped(KEYS, "locate", "--nodes", "a,b,c", "--keys", "-").ok().lines().toList();

    JsonNode json =
        piped(KEYS, "plan", "--nodes", "a,b", "--add", "c", "--keys", "-", "--format", "json")
            .json();

    assertThat(json.get("movedKeys").asLong())
        .isEqualTo(after.stream().filter(line -> line.endsWith("\tc")).count());
  }

  @Test
  void planRefusesWhatCannotBeDone() {
    assertThat(ringway("plan", "--nodes", "a,b").refused()).contains("--add");
    assertThat(ringway("plan", "--nodes", "a,b", "--remove", "x").refused())
        .contains("unknown node 'x'", "a, b");
    assertThat(ringway("plan", "--nodes", "a,b", "--add", "a").refused()).contains("duplicate");
    assertThat(ringway("plan", "--nodes", "a,b", "--remove", "a", "--remove", "b").refused())
        .contains("last node");
    assertThat(ringway("plan", "--nodes", "a,b", "--weight", "a=0").refused())
        .contains("greater than zero");
    assertThat(ringway("plan", "--nodes", "a,b", "--strategy", "jump", "--remove", "a").refused())
        .contains("middle");
    assertThat(piped("\n", "plan", "--nodes", "a,b", "--add", "c", "--keys", "-").refused())
        .contains("no keys");
  }

  @Test
  void compareShowsThePoolsOwnStrategyKeepsItsTagAndNamesWhatItLeavesOut() {
    String pool = "p:\n  hash_tag: \"{}\"\n  servers:\n   - a:1:1\n   - b:1:2\n";

    JsonNode json = piped(pool, "compare", "--nodes", "-", "--format", "json").json();

    assertThat(json.get("strategies").findValuesAsText("strategy"))
        .startsWith("twemproxy", "ring", "ring")
        .contains("slots", "rendezvous", "rendezvous-table", "maglev");
    assertThat(json.get("omitted").findValuesAsText("strategy")).containsExactly("jump", "modulo");
    assertThat(json.at("/recommended/settings/hash-tag").asText()).isEqualTo("{}");
  }

  @Test
  void aReportNeverOverwritesAnotherKindOfFile() throws IOException {
    Path keys = Files.writeString(folder.resolve("keys.txt"), "precious");

    assertThat(ringway("analyze", "--nodes", "a,b", "--html", keys).refused())
        .contains("will not overwrite");
    assertThat(keys).hasContent("precious");
    assertThat(
            ringway("analyze", "--nodes", "a,b", "--html", folder.resolve("no/report.html"))
                .failed())
        .contains("cannot write", "no such file or folder");
  }

  @Test
  void aRedisClusterMasterPassesNoKeysToOthers() {
    assertThat(ringway("analyze", "--nodes", "a,b,c", "--strategy", "redis-cluster").ok())
        .contains("one of its replicas", "loads sum to")
        .doesNotContain("ITS KEYS GO TO", "OVERLOAD");
  }

  @Test
  void zonesBringFiguresForCopiesAlsoOnKeysFromAPipe() throws IOException {
    Path zoned = Files.writeString(folder.resolve("zoned.csv"), "name,zone\na,x\nb,x\nc,y\nd,y\n");

    JsonNode copies =
        Run.piped(
                "k1\nk2\nk3",
                "analyze",
                "--nodes",
                zoned,
                "--replicas",
                2,
                "--keys",
                "-",
                "--format",
                "json")
            .json()
            .get("replicas");
    JsonNode plan =
        ringway("plan", "--nodes", "a,b,c,d", "--to", zoned, "--replicas", 2, "--format", "json")
            .json();

    assertThat(copies.get("countedKeys").asInt()).isEqualTo(3);
    assertThat(copies.findValuesAsText("degraded")).containsExactly("1.0", "1.0");
    assertThat(copies.findValuesAsText("lost")).containsExactly("0.0", "0.0");
    assertThat(plan.get("moved").asDouble()).isZero();
    assertThat(plan.at("/replicas/keysAffected").asDouble()).isBetween(0.28, 0.38);
    assertThat(ringway("analyze", "--nodes", zoned).ok())
        .contains("3 copies", "IF THIS ZONE FAILS");
  }
}
