package dev.ringway.cli;

import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.testing.Await;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Connection;
import redis.clients.jedis.Jedis;

/** The steps that docs/proxy.md gives, from a filled twemproxy pool to a cluster that has grown. */
class AdoptionIT {
  private static final String PASSWORD = "hunter2";
  private static final List<String> KEYS =
      IntStream.range(0, 1500).mapToObj(i -> "user:{" + i + "}").toList();

  @RegisterExtension final RedisServers servers = new RedisServers();
  @TempDir Path folder;

  @Test
  void aFilledPoolIsServedAdoptedGrownAndRebalancedWithoutHidingAKey() throws IOException {
    String nutcracker = Programs.require("nutcracker");
    IntStream.range(0, 4).forEach(i -> servers.start("--requirepass", PASSWORD));
    try (ServerProcess twemproxy =
            ServerProcess.start(
                (dir, port) ->
                    List.of(
                        nutcracker,
                        "-c",
                        pool(port),
                        "-o",
                        "log",
                        "-a",
                        "127.0.0.1",
                        "-s",
                        "" + ServerProcess.freePort()));
        Jedis client = connect(twemproxy)) {
      KEYS.forEach(key -> client.set(key, key));
    }
    try (ServerProcess fixed = ServerProcess.start((dir, port) -> proxy("-c", pool(port)))) {
      assertServesEveryKey(fixed);
      assertThat(fixed.log()).contains("serving pool").doesNotContain("auto_eject_hosts", PASSWORD);
    }

    Path cluster = folder.resolve("cluster");
    assertThat(ringway("init", cluster, "--nodes", pool(22121)).ok())
        .contains("twemproxy")
        .doesNotContain(PASSWORD);
    assertThat(ringway("verify", cluster).ok()).contains("1,500");
    assertThat(cli(servers.get(0), "INFO", "commandstats")).doesNotContain("migrate", "dump");
    assertThat(ringway("init", folder.resolve("second"), "--nodes", pool(22121)).failed())
        .contains("another cluster");

    Path passwordFile = Files.writeString(folder.resolve("password"), PASSWORD + "\r\n");
    try (ServerProcess live =
        ServerProcess.start(
            (dir, port) ->
                proxy(
                    cluster.toString(),
                    "--listen",
                    "" + port,
                    "--password-file",
                    passwordFile.toString()))) {
      String fourth = "d=" + servers.get(3).address().replace("//", "//:" + PASSWORD + "@") + "/2";
      CompletableFuture<?> changes =
          CompletableFuture.runAsync(
              () -> {
                assertThat(ringway("add", cluster, fourth, "--rate", "500").ok())
                    .doesNotContain(PASSWORD);
                ringway("apply", cluster, "--strategy", "slots", "--rate", "1000").ok();
              });
      for (int i = 0; i < 1000 && !changes.isDone(); i++) {
        assertServesEveryKey(live);
      }
      changes.join();
      assertServesEveryKey(live);
      assertThat(live.terminate()).as("the status after SIGTERM").isZero();
      assertThat(live.log().lines())
          .as("no warning from Java or a library")
          .allMatch(line -> line.startsWith("ringway: "));
    }
    assertThat(ringway("status", cluster).ok()).contains("slots", "{}");

    cli(servers.get(0), "MSET", "stray:1", "x", "stray:2", "x", "stray:3", "x", "stray:4", "x");
    Run found = ringway("verify", cluster);
    assertThat(found.status()).isEqualTo(1);
    assertThat(found.out()).contains("stray:");
    ringway("verify", cluster, "--drop-strays").ok();
    ringway("verify", cluster).ok();
  }

  @Test
  void aPoolsDatabaseIsUsed() throws IOException {
    IntStream.range(0, 3).forEach(i -> servers.start("--requirepass", PASSWORD));
    try (ServerProcess proxy =
            ServerProcess.start(
                (dir, port) ->
                    proxy(
                        "-c",
                        Files.writeString(
                                Path.of(pool(port)), "  redis_db: 2\n", StandardOpenOption.APPEND)
                            .toString()));
        Jedis client = connect(proxy)) {
      KEYS.forEach(key -> client.set(key, key));
      assertThat(cli(servers.get(0), "INFO", "keyspace")).contains("db2").doesNotContain("db0");
    }
  }

  @Test
  void credentialsCanComeFromTheEnvironment() {
    String plain = servers.start("--requirepass", PASSWORD).address();
    String referring =
        servers.start("--requirepass", "other").address().replace("//", "//:${B_PASSWORD}@");
    String jar = "\"$JAVA_HOME/bin/java\" -jar '" + System.getProperty("ringway.jar") + "' ";
    Shell shell = new Shell(folder);
    String secrets = "export RINGWAY_REDIS_PASSWORD=" + PASSWORD + " B_PASSWORD=other; ";
    shell
        .run(
            secrets
                + jar
                + "init c --nodes 'a="
                + plain
                + ",b="
                + referring
                + "' && "
                + jar
                + "put c k v")
        .ok();
    assertThat(shell.run(jar + "status c").err()).contains("NOAUTH", "B_PASSWORD");

    // A proxy that lacks the variable of a node added later still serves the other nodes.
    Path cluster = folder.resolve("later");
    ringway("init", cluster, "--nodes", "a=" + servers.start().address()).ok();
    try (ServerProcess proxy =
            ServerProcess.start((dir, port) -> proxy(cluster.toString(), "--listen", "" + port));
        Jedis client = new Jedis("127.0.0.1", proxy.port(), 30_000)) {
      String added =
          servers.start("--requirepass", "other").address().replace("//", "//:${B_PASSWORD}@");
      shell
          .run(
              secrets.replace("RINGWAY_REDIS_PASSWORD", "UNUSED")
                  + jar
                  + "add later 'b="
                  + added
                  + "'")
          .ok();
      for (String line :
          ringway("locate", "--cluster", cluster, "1", "2", "3", "4", "5", "6")
              .ok()
              .lines()
              .toList()) {
        String key = line.substring(0, 1);
        if (line.endsWith("a")) {
          assertThat(client.incr(key)).isEqualTo(1);
        } else {
          assertThatThrownBy(() -> client.incr(key)).hasMessageContaining("B_PASSWORD");
        }
      }
    }
  }

  private String pool(int port) throws IOException {
    String text =
        """
        users:
          listen: 127.0.0.1:%d
          hash: murmur
          hash_tag: "{}"
          redis: true
          redis_auth: %s
          timeout: 4000
          auto_eject_hosts: false
          servers:
           - 127.0.0.1:%d:1 first
           - 127.0.0.1:%d:2 second
           - 127.0.0.1:%d:1
        """
            .formatted(
                port,
                PASSWORD,
                servers.get(0).port(),
                servers.get(1).port(),
                servers.get(2).port());
    return Files.writeString(folder.resolve("nutcracker.yml"), text).toString();
  }

  private static List<String> proxy(String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-jar", System.getProperty("ringway.jar"), "proxy"));
    command.addAll(List.of(arguments));
    return command;
  }

  private static String cli(RedisServer server, String... arguments) {
    List<String> all = new ArrayList<>(List.of("-a", PASSWORD));
    all.addAll(List.of(arguments));
    return server.cli(all.toArray(String[]::new));
  }

  /** twemproxy drops a connection on any command that it does not know, so only AUTH is sent. */
  private static Jedis connect(ServerProcess server) {
    Jedis client = new Jedis(new Connection("127.0.0.1", server.port()));
    client.getConnection().setSoTimeout(30_000);
    client.auth(PASSWORD);
    return client;
  }

  private static void assertServesEveryKey(ServerProcess proxy) {
    Await.until("it has started", () -> proxy.log().contains("serving"));
    try (Jedis client = connect(proxy)) {
      assertThat(KEYS.stream().map(client::get).toList()).isEqualTo(KEYS);
    }
  }
}
