package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.store.Store;
import dev.ringway.testing.RedisServer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What dump saves from one make of server, load restores on another. */
class BackupTest {
  private static final String FILL =
      """
      redis.call('SET', 'string', 'plain')
      redis.call('SET', string.rep('k', 3000), '')
      redis.call('HSET', 'hash', 'name', 'Ada', '\\255\\0', 'a b\\nc')
      redis.call('PEXPIREAT', 'hash', '4102444800123')
      redis.call('SADD', 'set', 1, 'two', '')
      redis.call('ZADD', 'zset', '0.1', 'a', '-inf', 'b', '1e-300', 'c')
      redis.call('PFADD', 'counter', 'a', 'b')
      for i = 1, 3000 do redis.call('RPUSH', 'list', i .. string.rep('x', 1000)) end
      for i = 1, 4 do redis.call('XADD', 'stream', i .. '-1', 'n', i) end
      redis.call('XGROUP', 'CREATE', 'stream', 'workers', 0)
      redis.call('XGROUP', 'CREATE', 'stream', 'late', '$')
      redis.call('XGROUP', 'CREATECONSUMER', 'stream', 'workers', 'idle')
      redis.call('XREADGROUP', 'GROUP', 'workers', 'busy', 'COUNT', 3, 'STREAMS', 'stream', '>')
      redis.call('XACK', 'stream', 'workers', '1-1')
      redis.call('XDEL', 'stream', '2-1')
      redis.call('XGROUP', 'CREATE', 'empty', 'g', '$', 'MKSTREAM')
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"Redis 7, Valkey 9", "Valkey 9, Redis 8", "Redis 8, Redis 7"})
  void everyTypeArrivesWholeOnAnotherReleaseOfServer(String source, String destination) {
    String[] debug = {"--enable-debug-command", "yes"};
    try (RedisServer from = RedisServer.startRelease(source, debug);
        RedisServer to = RedisServer.startRelease(destination, debug)) {
      from.cli("EVAL", FILL, "0");
      to.cli("RPUSH", "hash", "replaced");
      String dump = ringway("dump", cluster("from", from)).ok();
      Path target = cluster("to", to);

      piped(dump, "load", target, "-").ok();
      assertThat(piped(dump, "load", target, "-").ok()).isEqualTo("Loaded 9 records.\n");

      assertThat(dump).contains("{\"key\":\"string\",\"value\":\"plain\"}\n", "format 1 part 3");
      String digest =
          "DEBUG DIGEST-VALUE string hash set counter list stream empty " + "k".repeat(3000);
      assertThat(to.cli(digest.split(" ", -1))).doesNotContain("0".repeat(40), "ERR");
      // Versions print a score differently, so a digest of scores would differ.
      assertThat(
              Stream.of("0.1", "-inf", "1e-300")
                  .map(score -> to.cli("ZRANGEBYSCORE", "zset", score, score).strip()))
          .containsExactly("a", "b", "c");
      for (String query :
          List.of(
              digest,
              "PEXPIRETIME hash",
              "XINFO GROUPS stream",
              "XINFO GROUPS empty",
              "XPENDING stream workers")) {
        assertThat(to.cli(query.split(" ", -1))).isEqualTo(from.cli(query.split(" ", -1)));
      }
    }
  }

  @Test
  void formatOneLoadsAndWhatCannotBeRestoredLeavesTheKeyAsItWas() {
    try (RedisServer server = RedisServer.start()) {
      Path cluster = cluster("c", server);
      piped(hash("format 1 part 1\\nHSET 4:name 3:Ada\\n"), "load", cluster, "-").ok();

      assertThat(piped(hash("format 2 part 1\\nHSET 1:a 1:b\\n"), "load", cluster, "-").refused())
          .contains("format 2", "newer Ringway");
      for (String damaged : List.of("HSET 1:a 9:b\\n", "HSET 1:a 1:b", "FLUSHALL\\n", "")) {
        assertThat(piped(hash("format 1 part 1\\n" + damaged), "load", cluster, "-").refused())
            .contains("'h' are damaged");
      }
      assertThat(
              piped(hash("format 1 part 1\\nRESTORE 1:0 1:x 7:REPLACE\\n"), "load", cluster, "-")
                  .failed())
          .contains("needs its module");
      assertThat(server.cli("HGETALL", "h").lines()).containsExactly("name", "Ada");

      String expiring =
          "format 1 part 1\\nHSET 1:a 1:b\\nHPEXPIREAT 13:4102444800123 6:FIELDS 1:1 1:a\\n";
      Run run = piped(hash(expiring), "load", cluster, "-");
      if (server.cli("COMMAND", "INFO", "HPEXPIREAT").isBlank()) {
        assertThat(run.failed()).contains("hash 'h'", "Redis 7.4");
        assertThat(server.cli("HGETALL", "h").lines()).containsExactly("name", "Ada");
      } else {
        assertThat(ringway("dump", cluster).ok()).contains(expiring);
      }
    }
  }

  @Test
  void sqlShardsRefuseARedisType() {
    Path cluster = folder.resolve("files");
    try (Store store = Store.create(cluster, List.of(Node.of("a")))) {
      assertThat(piped(hash("format 1 part 1\\nHSET 1:a 1:b\\n"), "load", cluster, "-").refused())
          .contains("'h' is a Redis hash");
      assertThat(store.export()).isEmpty();
    }
  }

  private static String hash(String value) {
    return "{\"key\":\"h\",\"redisType\":\"hash\",\"value\":\"" + value + "\"}\n";
  }

  private Path cluster(String name, RedisServer server) {
    ringway("init", folder.resolve(name), "--nodes", "a=" + server.address()).ok();
    return folder.resolve(name);
  }
}
