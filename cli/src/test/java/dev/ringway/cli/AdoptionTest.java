package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ringway.testing.Await;
import dev.ringway.testing.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A filled twemproxy pool, with a password and a database number, becomes a cluster. */
class AdoptionTest {
  private static final String PASSWORD = "hunter2 @/+%";
  private static final int KEYS = 300;

  private final List<RedisServer> servers = new ArrayList<>();

  @TempDir Path folder;
  private Path cluster;
  private Path pool;

  @BeforeEach
  void fillAndAdoptAPool() throws IOException {
    for (int i = 0; i < 3; i++) {
      servers.add(RedisServer.start("--requirepass", PASSWORD));
    }
    cluster = folder.resolve("cluster");
    pool = poolOn(servers.get(1));
    String keys = IntStream.range(0, KEYS).mapToObj(i -> "k" + i).collect(Collectors.joining("\n"));
    List<String> owners =
        piped(keys, "locate", "--nodes", pool, "--keys", "-").ok().lines().toList();
    for (int i = 0; i < 2; i++) {
      String ending = "\t" + "ab".charAt(i);
      List<String> mset = new ArrayList<>(List.of("mset"));
      owners.stream()
          .filter(line -> line.endsWith(ending))
          .forEach(line -> mset.addAll(List.of(line.replace(ending, ""), "v")));
      redis(i, mset.toArray(String[]::new));
    }

    JsonNode created = json("init", cluster, "--nodes", pool);

    assertThat(created.get("strategy").asText()).isEqualTo("twemproxy");
    assertThat(created.get("keys").asInt()).isEqualTo(KEYS);
  }

  @AfterEach
  void stopServers() {
    servers.forEach(RedisServer::close);
  }

  @Test
  void itGrowsByOneNodeAndThenChangesStrategy() {
    String address = "redis://:hunter2%20%40%2F%2B%25@127.0.0.1:" + servers.get(2).port() + "/2";

    assertThat(json("add", cluster, "d=" + address).at("/nodes/2/keys").asInt()).isPositive();
    assertThat(json("apply", cluster, "--strategy", "slots").get("movedKeys").asInt()).isPositive();

    assertThat(json("verify", cluster).get("keys").asInt()).isEqualTo(KEYS);
    assertThat(ringway("dump", cluster).ok().lines().distinct()).hasSize(KEYS);
    assertThat(ringway("status", cluster).ok())
        .contains("redis://:***@127.0.0.1")
        .doesNotContain("hunter2");
  }

  @Test
  void straysAreListedAndDroppedOnlyOnRequest() {
    int other = ringway("locate", "--cluster", cluster, "k7").ok().endsWith("a\n") ? 1 : 0;
    redis(other, "set", "k7", "stale");

    Run found = ringway("verify", cluster);
    assertThat(found.status()).isEqualTo(1);
    assertThat(found.out()).contains("Stray 'k7' on " + "ab".charAt(other), "FAILED: 1 stray key");
    assertThat(redis(other, "get", "k7")).isEqualTo("stale");

    assertThat(json("verify", cluster, "--drop-strays").at("/strays/0/key").asText())
        .isEqualTo("k7");
    assertThat(redis(other, "exists", "k7")).isEqualTo("0");
    assertThat(ringway("get", cluster, "k7").ok()).isEqualTo("v");
  }

  @Test
  void aFailoverChangesTheAddressAndMovesNothing() throws IOException {
    redis(1, "config", "set", "repl-diskless-sync-delay", "0");
    redis(2, "config", "set", "masterauth", PASSWORD);
    redis(2, "replicaof", "127.0.0.1", "" + servers.get(1).port());
    Await.until("the replica is in step", () -> redis(2, "info").contains("master_link_status:up"));
    servers.get(1).process().kill();
    redis(2, "replicaof", "no", "one");

    JsonNode applied = json("apply", cluster, "--nodes", poolOn(servers.get(2)));

    assertThat(applied.get("movedKeys").asInt()).isZero();
    assertThat(applied.at("/nodes/1/address").asText()).contains(":" + servers.get(2).port());
    assertThat(json("verify", cluster).get("keys").asInt()).isEqualTo(KEYS);
  }

  private Path poolOn(RedisServer second) throws IOException {
    return Files.writeString(
        folder.resolve("nutcracker.yml"),
        """
        sessions:
          redis: true
          redis_auth: "%s"
          redis_db: 2
          servers:
           - 127.0.0.1:%d:1 a
           - 127.0.0.1:%d:2 b
        """
            .formatted(PASSWORD, servers.get(0).port(), second.port()));
  }

  private String redis(int server, String... command) {
    List<String> words = new ArrayList<>(List.of("-a", PASSWORD, "--no-auth-warning", "-n", "2"));
    words.addAll(List.of(command));
    return servers.get(server).cli(words.toArray(String[]::new));
  }

  private static JsonNode json(Object... arguments) {
    List<Object> words = new ArrayList<>(List.of(arguments));
    words.addAll(List.of("--format", "json"));
    Run run = ringway(words.toArray());
    assertThat(run.out() + run.err()).doesNotContain("hunter2");
    return run.json();
  }
}
