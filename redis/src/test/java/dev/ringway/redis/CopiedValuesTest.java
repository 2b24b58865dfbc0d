package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

/**
 * Values arrive exactly as they were, whatever their type, their size and the servers' versions.
 */
class CopiedValuesTest extends ComparedCluster {
  /** ARGV[1] elements of each type. The stream has pending entries, of which some are deleted. */
  private static final String EVERY_TYPE =
      """
      local n = tonumber(ARGV[1])
      for i = 1, n do
        redis.call('HSET', 'hash', 'field\\0' .. i, 'value' .. i)
        redis.call('SADD', 'set', 'member' .. i)
        redis.call('ZADD', 'zset', i == 1 and '-inf' or string.format('%.17g', i / 7), 'member' .. i)
        redis.call('RPUSH', 'list', 'a longer element, number ' .. i)
        redis.call('XADD', 'stream', i .. '-1', 'field', 'a longer value, number ' .. i)
        redis.call('APPEND', 'string', 'a longer piece, number ' .. i)
        redis.call('PFADD', 'hll', i)
      end
      for _, group in ipairs({'first', 'second'}) do
        redis.call('XGROUP', 'CREATE', 'stream', group, 0)
        redis.call('XREADGROUP', 'GROUP', group, 'ann', 'COUNT', 3, 'STREAMS', 'stream', '>')
        redis.call('XREADGROUP', 'GROUP', group, 'bob', 'COUNT', n / 10, 'STREAMS', 'stream', '>')
        redis.call('XGROUP', 'CREATECONSUMER', 'stream', group, 'idle')
      end
      redis.call('XCLAIM', 'stream', 'first', 'bob', 0, '3-1')
      redis.call('XACK', 'stream', 'second', '4-1')
      redis.call('XDEL', 'stream', '2-1', n .. '-1')
      redis.call('XGROUP', 'CREATE', 'empty', 'group', '$', 'MKSTREAM')
      redis.call('SET', 'nothing', '')
      for i, key in ipairs({'hash', 'set', 'zset', 'list', 'stream', 'string'}) do
        redis.call('PEXPIREAT', key, '410244480012' .. i)
      end
      """;

  @ParameterizedTest
  @CsvSource({
    "10, Redis 7, Redis 7",
    "10, Redis 7, Valkey 8",
    "10, Valkey 8, Redis 7",
    "10, Redis 7, Redis 8",
    "10, Redis 8, Redis 7",
    "10, Valkey 9, Redis 8",
    "10, Redis 8, Valkey 9",
    "30000, Redis 7, Valkey 9",
    "30000, Valkey 9, Redis 8",
    "30000, Redis 8, Redis 7"
  })
  void everyTypeArrivesWithItsExpiryAndItsGroups(int size, String from, String to) {
    create(0, server("a", from));
    try (Jedis a = client("a")) {
      a.eval(EVERY_TYPE, 0, "" + size);
    }
    Map<String, String> before = contents("a");
    assertThat(moveAllTo(server("b", to), () -> {}).movedKeys()).isEqualTo(9);
    assertThat(contents("b")).isEqualTo(before);
    assertThat(run("a", "DBSIZE")).isEqualTo("0");
    if (size > 10) {
      assertThat(run("b", "INFO commandstats"))
          .contains("_hset:", "_sadd:", "_zadd:", "_rpush:", "_xadd:", "_append:");
    }
  }

  @Test
  void keysAndElementsOverTheTargetsLimitsArrive() {
    create(0, node("a", DEBUG));
    lua(
        "a",
        """
        local parts = {}
        for i = 1, 80000 do parts[i] = redis.sha1hex(i) end
        local long = table.concat(parts)
        redis.call('SET', 'string', long)
        redis.call('HSET', 'hash', 'short', 'v', 'long', long, long, long)
        redis.call('RPUSH', 'list', 'first', long, 'between', long .. '!', 'last')
        redis.call('ZADD', 'zset', 1, long, 2, 'short')
        redis.call('XADD', 'stream', '1-1', 'short', 'v', 'long', long)
        for i = 1, 5000 do redis.call('SADD', 'set', parts[i]) end
        redis.call('SADD', 'set', long)
        """);
    Map<String, String> before = contents("a");
    Node b = node("b", DEBUG);
    run("b", "CONFIG SET proto-max-bulk-len 1mb");
    run("b", "CONFIG SET client-query-buffer-limit 1mb");
    moveAllTo(b, () -> {});
    assertThat(contents("b")).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "XREADGROUP GROUP first cid COUNT 2 STREAMS stream >",
        "XREADGROUP GROUP first bob STREAMS stream 0",
        "XACK stream first 4-1",
        "XCLAIM stream first ann 0 4-1",
        "XAUTOCLAIM stream second idle 0 3-1 COUNT 2",
        "XSETID stream 99999-0",
        "XGROUP CREATE stream third 0",
        "XGROUP DESTROY stream first",
        "XGROUP SETID stream second 0",
        "XGROUP CREATECONSUMER stream first eve",
        "XGROUP DELCONSUMER stream first bob"
      })
  void aChangeToAStreamThatTrackingDoesNotReportStillArrives(String command) {
    create(0, node("a", DEBUG));
    try (Jedis a = client("a")) {
      a.eval(EVERY_TYPE, 0, command.startsWith("XACK") ? "30000" : "50");
    }
    Map<String, String> last = new TreeMap<>();
    moveAllAfter(
        node("b", DEBUG),
        () -> {
          run("a", command);
          last.putAll(contents("a"));
        });
    assertThat(contents("b")).isEqualTo(last);
  }

  @Test
  void aBigKeyThatAMemberKeepsWritingMovesWithItsLastValue() {
    create(0, node("a"));
    byte[] value = new byte[6 << 20];
    store.put("big", value);
    AtomicBoolean moved = new AtomicBoolean();
    CompletableFuture<?> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 100_000 && !moved.get(); i++) {
                value[0]++;
                value[value.length - 1]++;
                store.put("big", value);
              }
            });
    moveAllTo(node("b"), () -> {});
    moved.set(true);
    writer.join();
    assertThat(store.get("big")).contains(value);
  }

  @Test
  void aBigKeyThatIsWrittenDirectlyIsNamedAndNothingChanges() {
    create(0, node("a"));
    lua("a", "for i = 1, 200000 do redis.call('HSET', 'big', i, i) end");
    AtomicBoolean over = new AtomicBoolean();
    CompletableFuture<?> writer =
        CompletableFuture.runAsync(
            () -> {
              try (Jedis a = client("a")) {
                for (int i = 0; i < 50_000_000 && !over.get(); i++) {
                  a.hincrBy("big", "1", 1);
                }
              }
            });
    try {
      assertThatThrownBy(() -> moveAllTo(node("b"), () -> {}))
          .hasMessageContainingAll("'big' keeps changing", "nothing was changed");
    } finally {
      over.set(true);
      writer.join();
    }
    assertThat(run("a", "HLEN big")).isEqualTo("200000");
  }
}
