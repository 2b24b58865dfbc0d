package dev.ringway.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;

/** Writes through a real twemproxy, then asks each Redis behind it which keys it got. */
class TwemproxyTest {
  private static final int TIMEOUT_MILLIS = 60_000;
  private static final List<RedisServer> SERVERS = new ArrayList<>();

  @BeforeEach
  void startRedis() {
    Programs.require("nutcracker");
    while (SERVERS.size() < 7) {
      SERVERS.add(RedisServer.start());
    }
  }

  @AfterAll
  static void stopRedis() {
    SERVERS.forEach(RedisServer::close);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fnv1a_64",
        "fnv1_64",
        "fnv1a_32",
        "fnv1_32",
        "md5",
        "crc32a",
        "crc32",
        "crc16",
        "one_at_a_time",
        "murmur",
        "hsieh",
        "jenkins"
      })
  void bothDistributionsAgree(String hash) {
    Draws draws = new Draws(hash.hashCode());
    assertAgree("twemproxy", "ketama", hash, draws);
    assertAgree("twemproxy-modula", "modula", hash, draws);
  }

  private static void assertAgree(String name, String distribution, String hash, Draws draws) {
    Strategy strategy = Strategy.named(name).withHash(hash);
    StringBuilder pool = new StringBuilder("  redis: true\n");
    pool.append("  distribution: " + distribution + "\n  hash: " + hash + "\n");
    if (draws.random.nextBoolean()) {
      String tag = draws.random.nextBoolean() ? "{}" : "::";
      strategy = strategy.withHashTag(tag);
      pool.append("  hash_tag: \"" + tag + "\"\n");
    }
    pool.append("  servers:\n");
    List<Node> nodes = new ArrayList<>();
    for (RedisServer server : SERVERS.subList(0, draws.random.nextInt(2, SERVERS.size() + 1))) {
      String address = "127.0.0.1:" + server.port();
      int weight = draws.random.nextInt(1, 12);
      String given = draws.text(draws.random.nextInt(1, 9), "abcé0") + nodes.size();
      String line = "    - \"" + address + ":" + weight;
      switch (draws.random.nextInt(3)) {
        case 0 -> {
          pool.append(line + "\"\n");
          nodes.add(Node.of(address, weight));
        }
        case 1 -> {
          pool.append(line + " " + given + "\"\n");
          nodes.add(Node.of(given, weight));
        }
        default -> {
          // The proxy keeps this port in a given name, so the node's name has it twice.
          pool.append(line + " " + given + ":11211\"\n");
          nodes.add(Node.of(given + ":11211:11211", weight));
        }
      }
    }
    List<String> keys = new ArrayList<>(draws.keys(1000, Draws.WITH_LINE_ENDS));
    keys.add("");

    write(pool.toString(), keys);

    assertThat(drain(nodes))
        .as(pool.toString())
        .isEqualTo(Draws.owners(strategy.place(nodes), keys));
  }

  private static void write(String pool, List<String> keys) {
    ServerProcess.Setup nutcracker =
        (folder, port) -> {
          Path file = folder.resolve("nutcracker.yml");
          Files.writeString(file, "pool:\n  listen: 127.0.0.1:" + port + "\n" + pool);
          String stats = "" + ServerProcess.freePort();
          return List.of(
              Programs.require("nutcracker"),
              "-c",
              file.toString(),
              "-o",
              "log",
              "-a",
              "127.0.0.1",
              "-s",
              stats);
        };
    try (ServerProcess proxy = ServerProcess.start(nutcracker);
        Jedis client = new Jedis("127.0.0.1", proxy.port(), TIMEOUT_MILLIS)) {
      Pipeline pipeline = client.pipelined();
      keys.forEach(key -> pipeline.set(key, "value"));
      assertThat(pipeline.syncAndReturnAll()).containsOnly("OK");
    }
  }

  private static Map<String, String> drain(List<Node> nodes) {
    Map<String, String> found = new HashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      try (Jedis redis = new Jedis("127.0.0.1", SERVERS.get(i).port(), TIMEOUT_MILLIS)) {
        for (String key : redis.keys("*")) {
          found.put(key, nodes.get(i).name());
        }
        redis.flushAll();
      }
    }
    return found;
  }
}
