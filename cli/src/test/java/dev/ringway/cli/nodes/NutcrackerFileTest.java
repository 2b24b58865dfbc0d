package dev.ringway.cli.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.SavedForm;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class NutcrackerFileTest {
  private static final String POOLS =
      """
      sessions:
        listen: 127.0.0.1:22121  # inside only
        hash: murmur
        hash_tag: "{}"
        auto_eject_hosts: true
        timeout: 400
        redis: True
        redis_auth: "0123 p@ss/$"
        redis_db: 2
        servers:
         - cache-a:6379:1 节点
         - "::1:6380:2"
         - /run/redis.sock:3
      pages:
        distribution: modula
        servers: [cache-m:11211:1]
      lottery:
        distribution: random
        servers: [cache-r:11211:1]
      """;

  @ParameterizedTest
  @EnumSource
  void readsEverySettingOfEveryPool(SavedForm form) {
    List<NutcrackerPool> pools = NutcrackerFile.pools(form.save(POOLS), "-");

    NutcrackerPool sessions = pools.get(0);
    String user = ":0123%20p%40ss%2F%24@";
    assertThat(pools)
        .extracting(NutcrackerPool::name)
        .containsExactly("sessions", "pages", "lottery");
    assertThat(sessions.listen()).contains("127.0.0.1:22121");
    assertThat(sessions.redisAuth()).contains("0123 p@ss/$");
    assertThat(sessions.timeout()).contains(Duration.ofMillis(400));
    assertThat(sessions.otherSettings()).containsOnlyKeys("auto_eject_hosts");
    assertThat(sessions.toString()).doesNotContain("0123");
    assertThat(sessions.placement().strategy())
        .isEqualTo(Strategy.named("twemproxy").withHash("murmur").withHashTag("{}"));
    assertThat(sessions.nodes())
        .containsExactly(
            Node.of("节点").withAddress("redis://" + user + "cache-a:6379/2"),
            Node.of("::1:6380", 2).withAddress("redis://" + user + "[::1]:6380/2"),
            Node.of("/run/redis.sock:", 3)
                .withAddress("redis+unix://" + user + "/run/redis.sock?db=2"));
    assertThat(pools.get(1).placement().strategy().name()).isEqualTo("twemproxy-modula");
    assertThat(pools.get(1).nodes()).containsExactly(Node.of("cache-m:11211"));
  }

  @Test
  void aPoolIsChosenByName() {
    assertThat(read(POOLS, "pages").nodes()).hasSize(1);
    assertThatThrownBy(() -> read(POOLS, null))
        .hasMessageContaining("--pool from 'sessions', 'pages', 'lottery'");
    assertThatThrownBy(() -> read(POOLS, "page")).hasMessageContaining("no pool is called 'page'");
    assertThatThrownBy(() -> read(POOLS, "lottery")).hasMessageContaining("random");
  }

  static Stream<Arguments> faults() {
    String laughs =
        IntStream.range(0, 40)
            .mapToObj(i -> "  x%d: &a%d [*a%d, *a%d]\n".formatted(i + 1, i + 1, i, i))
            .collect(Collectors.joining("", "p:\n  servers: &a0 [a:1:1]\n", ""));
    return Stream.of(
        arguments("p:\n  listen: x:1\n", "has no 'servers'"),
        arguments("p:\n  servers:\n   - a:6379\n", "line 3: expected HOST:PORT:WEIGHT"),
        arguments("p:\n  servers:\n   - a:6379:0\n", "line 3: node 'a:6379' has weight 0"),
        arguments("p:\n  servers:\n   - a:1:1 x\n   - b:1:1 x\n", "line 4: duplicate"),
        arguments("p:\n  hash: xxh3\n  servers: [a:1:1]\n", "line 2"),
        arguments("p:\n  hash_tag: {}\n  servers: [a:1:1]\n", "in quotes"),
        arguments(
            "p:\n  hash: md5\n  hash: crc16\n  servers: [a:1:1]\n",
            "line 3: 'hash' is given twice"),
        arguments("p:\n\tservers: [a:1:1]\n", "line 2: this is not valid YAML (indent with spaces"),
        arguments("p:\n  redis:\u00A0true\n  servers: [a:1:1]\n", "it has no-break spaces"),
        arguments(laughs, "limit of 16 levels or 50 aliases"),
        arguments("p:\n  servers: " + "[".repeat(50_000), "limit of 16 levels"),
        arguments("p:\n  servers: " + "x".repeat(70_000), "line 2: a YAML line may have at most"),
        arguments(
            "p:\n  servers:\n" + "   - a:1:1\n".repeat(400_000), "at most 4,194,304 characters"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aFaultIsNamed(String file, String message) {
    assertThatThrownBy(() -> read(file, null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void socketsAndOddNamesPlaceKeysAsTheRealProxyDoes(@TempDir Path folder) throws IOException {
    String nutcracker = Programs.require("nutcracker");
    Path socket = folder.resolve("r.sock");
    try (RedisServer named = RedisServer.start();
        RedisServer unnamed = RedisServer.start();
        RedisServer local = RedisServer.start("--unixsocket", socket.toString())) {
      String pool =
          """
          p:
            redis: true
            hash: md5
            servers:
             - 127.0.0.1:%d:1 old:11211
             - 127.0.0.1:%d:2
             - %s:1
          """
              .formatted(named.port(), unnamed.port(), socket);
      List<String> keys = IntStream.range(0, 300).mapToObj(i -> "key" + i).toList();
      try (ServerProcess proxy =
          ServerProcess.start(
              (home, port) -> {
                Files.writeString(
                    home.resolve("p.yml"), pool + "  listen: 127.0.0.1:" + port + "\n");
                return List.of(
                    nutcracker,
                    "-c",
                    "p.yml",
                    "-o",
                    "log",
                    "-a",
                    "127.0.0.1",
                    "-s",
                    "" + ServerProcess.freePort());
              })) {
        set(keys, proxy.port());
      }

      Placement placement =
          NutcrackerFile.pools(SavedForm.CLEAN.save(pool), "-").get(0).placement();
      List<RedisServer> servers = List.of(named, unnamed, local);
      for (int i = 0; i < servers.size(); i++) {
        Node node = placement.nodes().get(i);
        assertThat(servers.get(i).cli("keys", "*").lines())
            .containsExactlyInAnyOrderElementsOf(
                keys.stream().filter(key -> placement.locate(key).equals(node)).toList());
      }
    }
  }

  private static void set(List<String> keys, int port) throws IOException {
    try (Socket client = new Socket(InetAddress.getLoopbackAddress(), port)) {
      client.setSoTimeout(30_000);
      BufferedReader replies =
          new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
      for (String key : keys) {
        client
            .getOutputStream()
            .write(
                "*3\r\n$3\r\nSET\r\n$%d\r\n%s\r\n$1\r\nv\r\n"
                    .formatted(key.length(), key)
                    .getBytes(UTF_8));
        assertThat(replies.readLine()).isEqualTo("+OK");
      }
    }
  }

  private static NodeSet read(String file, String pool) {
    return new NodeSource(SavedForm.CLEAN.save(file), pool, null).read("-");
  }
}
