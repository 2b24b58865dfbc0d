package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.testing.Await;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.Sentinels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ReplicaCommandsTest {
  private static final String RECORDS =
      IntStream.range(0, 300).mapToObj(i -> "k" + i + ",v" + i).collect(joining("\n"));

  @RegisterExtension final RedisServers servers = new RedisServers();
  @TempDir Path folder;

  @Test
  void statusShowsReplicasAndFailsADemotedNodeUntilItGetsItsNewAddress() {
    RedisServer first = servers.start();
    RedisServer second = servers.start();
    Sentinels.replicate(first, first.port(), second);
    ringway("init", folder, "--nodes", "a=" + first.address() + ",b=" + servers.start().address())
        .ok();
    JsonNode node = ringway("status", folder, "--format", "json").json().at("/nodes/0");
    assertThat(node.get("server").asText()).isEqualTo("127.0.0.1:" + first.port());
    assertThat(node.get("role").asText()).isEqualTo("primary");
    assertThat(node.at("/replicas/0/server").asText()).isEqualTo("127.0.0.1:" + second.port());
    assertThat(node.at("/replicas/0/online").asBoolean()).isTrue();
    assertThat(List.of(node.at("/replicas/0/lagBytes"), node.at("/replicas/0/lagMillis")))
        .allMatch(JsonNode::isIntegralNumber);

    assertThat(first.cli("FAILOVER")).contains("OK");
    Await.until(
        "the roles are swapped", () -> first.cli("INFO", "replication").contains("no-failover"));
    Run demoted = ringway("status", folder);
    assertThat(demoted.failed()).contains("node 'a'", "replica");
    assertThat(demoted.out()).contains("FAILED").containsPattern(first.port() + " +replica");

    ringway("set-address", folder, "a=" + second.address()).ok();
    assertThat(ringway("status", folder).ok()).containsPattern(second.port() + " +primary");
  }

  @Test
  void anOldAndAJoiningNodeGetNewAddressesWhileAChangeIsUnfinished() {
    Path cluster = folder.resolve("cluster");
    ringway("init", cluster, "--nodes", "a=" + file("a") + ",b").ok();
    piped(RECORDS, "load", cluster, "-").ok();
    String dump = ringway("dump", cluster).ok();
    addHalfway(cluster, Node.of("c").withAddress(file("c")));

    for (String name : List.of("c", "a")) {
      assertThat(ringway("set-address", cluster, name + "=" + file("empty")).failed())
          .contains("node '" + name + "'");
      assertThat(folder.resolve(name).toFile().renameTo(folder.resolve(name + "2").toFile()))
          .isTrue();
      JsonNode after =
          ringway("set-address", cluster, name + "=" + file(name + "2"), "--format", "json").json();
      assertThat(after.get("state").asText()).isEqualTo("moving");
      assertThat(after.get("moved").asDouble()).isZero();
      assertThat(after.findValuesAsText("address")).contains(file(name + "2"));
    }
    assertThat(ringway("set-address", cluster, "z=" + file("z")).refused())
        .contains("unknown node");
    assertThat(ringway("set-address", cluster, "a").refused()).contains("NAME=ADDRESS");

    ringway("resume", cluster).ok();
    ringway("verify", cluster).ok();
    assertThat(ringway("dump", cluster).ok()).isEqualTo(dump);
  }

  @Test
  void sentinelAddressesGoWhereverAnAddressDoesAndTheirPasswordIsNeverShown() throws IOException {
    RedisServer a = servers.start();
    RedisServer b = servers.start();
    String watch = "sentinel monitor %s 127.0.0.1 %d 2";
    try (Sentinels sentinels =
        new Sentinels(
            2,
            "requirepass hunter2",
            watch.formatted("a", a.port()),
            watch.formatted("b", b.port()))) {
      String first = "a=" + sentinels.address("a") + "?sentinel-password=hunter2";
      String second = "b=" + sentinels.address("b") + "?sentinel-password=hunter2";
      Path list =
          Files.writeString(folder.resolve("nodes"), first.replaceFirst("=", " ") + "\n" + second);
      Path cluster = folder.resolve("cluster");
      Path report = folder.resolve("report.html");

      List<Run> done =
          List.of(
              ringway("init", cluster, "--nodes", "a=" + a.address()),
              ringway("set-address", cluster, first),
              ringway("plan", "--cluster", cluster, "--add", second, "--html", report),
              ringway("plan", "--nodes", first, "--to", first + "," + second, "--format", "json"),
              ringway("add", cluster, second),
              ringway("apply", cluster, "--nodes", first + "," + second),
              ringway("apply", cluster, "--nodes", list),
              ringway("status", cluster, "--format", "json"),
              ringway("status", cluster));
      List<Run> refused =
          List.of(
              ringway("set-address", cluster, first + "wrong"),
              ringway("set-address", cluster, first + "&nonsense"),
              ringway("set-address", cluster, first.substring(2)),
              ringway("remove", cluster, second),
              ringway("status", cluster, first));

      done.forEach(run -> assertThat(run.ok() + run.err()).doesNotContain("hunter2"));
      assertThat(done.get(done.size() - 1).out())
          .contains(sentinels.address("b") + "?sentinel-password=***")
          .containsPattern("b +127.0.0.1:" + b.port() + " +primary");
      assertThat(Files.readString(report)).doesNotContain("hunter2");
      for (Run run : refused) {
        assertThat(run.status()).as(run.out()).isNotZero();
        assertThat(run.out() + run.err()).doesNotContain("hunter2");
      }
    }
  }

  private String file(String name) {
    return "jdbc:sqlite:" + folder.resolve(name);
  }

  private static void addHalfway(Path cluster, Node node) {
    Thread caller = Thread.currentThread();
    ChangeOptions stopping =
        ChangeOptions.defaults()
            .withRate(200)
            .withProgress(
                progress -> {
                  if (progress.movedKeys() > 0) {
                    caller.interrupt();
                  }
                });
    try (Store store = Store.open(cluster.toString())) {
      assertThatThrownBy(() -> store.change(placement -> placement.with(node), stopping))
          .isInstanceOf(StoreException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
