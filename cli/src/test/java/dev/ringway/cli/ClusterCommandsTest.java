package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterCommandsTest {
  private static final int RECORDS = 600;

  @TempDir Path folder;
  private Path cluster;
  private String dump;

  @BeforeEach
  void fillThreeNodes() {
    cluster = folder.resolve("my cluster");
    ringway("init", cluster, "--nodes", "a,b,c").ok();
    String records =
        IntStream.range(0, RECORDS)
            .mapToObj(i -> "k" + i + ",v" + i)
            .collect(Collectors.joining("\n"));
    piped(records, "load", cluster, "-").ok();
    dump = ringway("dump", cluster).ok();
  }

  @Test
  void putsGetsAndDeletes() {
    ringway("put", cluster, "键 1", "line\n\033[2J").ok();

    assertThat(ringway("get", cluster, "键 1").ok()).isEqualTo("line\n\033[2J");
    assertThat(Run.onScreen("get", cluster, "键 1").ok()).isEqualTo("line\n\\u001B[2J\n");
    ringway("delete", cluster, "键 1").ok();
    assertThat(ringway("get", cluster, "键 1").failed()).contains("not found");
    assertThat(ringway("delete", cluster, "键 1").failed()).contains("not found");
  }

  @Test
  void everyKindOfChangeKeepsEveryRecord() {
    JsonNode added = ringway("add", cluster, "d", "--weight", "d=3", "--format", "json").json();
    assertThat(added.get("ideal").asDouble()).isEqualTo(0.5);
    assertThat(added.get("movedKeys")).isEqualTo(added.at("/nodes/3/keys"));

    long onAAndB = added.at("/nodes/0/keys").asLong() + added.at("/nodes/1/keys").asLong();
    assertThat(
            ringway("remove", cluster, "a", "b", "--format", "json")
                .json()
                .get("movedKeys")
                .asLong())
        .isEqualTo(onAAndB);

    ringway("apply", cluster, "--nodes", "c,d,e", "--strategy", "ring", "--hash-tag", "{}").ok();
    ringway("apply", cluster, "--strategy", "slots", "--weight", "e=2").ok();

    JsonNode status = status();
    assertThat(status.get("state").asText()).isEqualTo("stable");
    assertThat(status.get("strategy").asText()).isEqualTo("slots");
    assertThat(status.at("/settings/hash-tag").asText()).isEqualTo("{}");
    assertThat(status.get("nodes").findValuesAsText("weight")).containsExactly("1.0", "3.0", "2.0");
    assertThat(ringway("dump", cluster).ok()).isEqualTo(dump).hasLineCount(RECORDS);
    assertThat(ringway("verify", cluster).ok()).contains("OK: 600 keys");
  }

  @Test
  void aDryRunForetellsTheCountAndChangesNothing() {
    JsonNode before = status();

    JsonNode foretold = ringway("add", cluster, "d", "--dry-run", "--format", "json").json();

    assertThat(status()).isEqualTo(before);
    assertThat(ringway("add", cluster, "d", "--format", "json").json().get("movedKeys"))
        .isEqualTo(foretold.get("movedKeys"));
    assertThat(foretold.get("movedKeys").asLong()).isPositive();
  }

  @Test
  void locateAndPlanUseTheClustersOwnTable() {
    ringway("remove", cluster, "a").ok();

    try (Store store = Store.open(cluster.toString())) {
      assertThat(ringway("locate", "--cluster", cluster, "k1").ok())
          .isEqualTo("k1\t" + store.placement().locate("k1").name() + "\n");
    }
    assertThat(ringway("plan", "--cluster", cluster, "--add", "d,e").ok())
        .contains("Moved:    50.00%");
    assertThat(ringway("locate", "--cluster", cluster, "--hash", "md5", "k").refused())
        .contains("its own strategy");
  }

  @Test
  void refusesBadChangesAndChangesNothing() throws IOException {
    JsonNode before = status();
    Path pool = Files.writeString(folder.resolve("pool.yml"), "p:\n  servers:\n   - h:1:1 a\n");

    assertThat(ringway("add", cluster, "a").refused()).contains("duplicate");
    assertThat(ringway("add", cluster, "redis://host:6379").refused()).contains("NAME=ADDRESS");
    assertThat(ringway("add", cluster, "d", "--rate", 0).refused()).contains("at least 1");
    assertThat(ringway("remove", cluster, "x").refused()).contains("unknown node 'x'");
    assertThat(ringway("remove", cluster, "a", "b", "c").refused()).contains("last node");
    assertThat(ringway("remove", cluster, "a", "--discard-keys", "a").failed()).contains("intact");
    assertThat(ringway("apply", cluster).refused()).contains("nothing to apply");
    assertThat(ringway("apply", cluster, "--nodes", pool).refused())
        .contains("twemproxy", "--strategy");
    assertThat(ringway("init", cluster, "--nodes", "x,y").failed()).contains("already");
    assertThat(ringway("status", folder.resolve("nowhere")).failed()).contains("nowhere");
    assertThat(status()).isEqualTo(before);
  }

  @Test
  void anUnfinishedChangeIsShownAndCanBeAbortedOrResumed() {
    interruptAddingD();
    assertThat(status().get("state").asText()).isEqualTo("moving");
    assertThat(ringway("status", cluster).ok())
        .contains("joining", "ringway resume '" + cluster + "'");
    assertThat(ringway("verify", cluster)).extracting(Run::status).isEqualTo(1);
    assertThat(ringway("add", cluster, "e").failed()).contains("unfinished");

    assertThat(ringway("abort", cluster, "--format", "json").json().get("nodes")).hasSize(3);
    interruptAddingD();
    assertThat(ringway("resume", cluster, "--format", "json").json().get("nodes")).hasSize(4);

    assertThat(ringway("resume", cluster).ok()).contains("nothing to do");
    assertThat(ringway("dump", cluster).ok()).isEqualTo(dump);
  }

  @Test
  void aLostShardIsReportedAndDroppedOnlyOnRequest() throws IOException {
    long lost = status().at("/nodes/1/keys").asLong();
    for (Path file : filesOf("b")) {
      Files.delete(file);
    }

    assertThat(ringway("status", cluster).failed()).contains("'b'");
    assertThat(ringway("verify", cluster).failed()).contains("'b'");
    assertThat(ringway("remove", cluster, "b").failed()).contains("'b'");
    Run dropped = ringway("remove", cluster, "b", "--discard-keys", "b");

    assertThat(dropped.err()).contains("all keys on node 'b' are lost");
    assertThat(status().get("keys").asLong()).isEqualTo(RECORDS - lost);
  }

  private JsonNode status() {
    return ringway("status", cluster, "--format", "json").json();
  }

  private List<Path> filesOf(String node) throws IOException {
    try (Stream<Path> files = Files.walk(cluster)) {
      return files
          .filter(file -> file.getFileName().toString().matches(node + "\\b.*\\.db.*"))
          .toList();
    }
  }

  private void interruptAddingD() {
    Thread caller = Thread.currentThread();
    ChangeOptions options =
        ChangeOptions.defaults()
            .withRate(500)
            .withProgress(
                progress -> {
                  if (progress.movedKeys() > 0) {
                    caller.interrupt();
                  }
                });
    try (Store store = Store.open(cluster.toString())) {
      assertThatThrownBy(() -> store.change(now -> now.with(Node.of("d")), options))
          .isInstanceOf(StoreException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
