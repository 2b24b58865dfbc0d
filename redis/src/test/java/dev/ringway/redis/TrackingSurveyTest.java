package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

/** Copying rests on the server's reports, so each of its write commands is tried against them. */
class TrackingSurveyTest extends ComparedCluster {
  private static final String FILL =
      """
      redis.call('FLUSHDB')
      redis.call('SET', 'string', '10')
      redis.call('SET', 'expiring', 'v', 'EX', 999)
      redis.call('HSET', 'hash', 'f', '1', 'g', '2')
      redis.call('RPUSH', 'list', '3', '1', '2')
      redis.call('SADD', 'set', 'a', 'b')
      redis.call('ZADD', 'zset', 0, 'a', 0, 'b')
      redis.call('GEOADD', 'geo', 13, 38, 'a')
      redis.call('PFADD', 'hll', 'a')
      redis.call('HSET', 'fleeting', 'f', '1')
      redis.pcall('HEXPIRE', 'fleeting', 999, 'FIELDS', 1, 'f')
      redis.pcall('ARSET', 'array', 0, 'a', 'b')
      redis.pcall('VADD', 'vectors', 'VALUES', 2, 1, 1, 'a')
      redis.call('XADD', 'stream', '1-1', 'f', 'v')
      redis.call('XADD', 'stream', '2-1', 'f', 'v')
      redis.call('XGROUP', 'CREATE', 'stream', 'group', 0)
      redis.call('XREADGROUP', 'GROUP', 'group', 'ann', 'COUNT', 1, 'STREAMS', 'stream', '>')
      """;

  /** These change no key of this database for an application, or are reported as a flush. */
  private static final Set<String> OTHERS =
      Set.of(
          "flushall",
          "flushdb",
          "swapdb",
          "migrate",
          "restore-asking",
          "pfdebug",
          "trimslots",
          "cluster|flushslot",
          "function|load",
          "function|delete",
          "function|flush",
          "function|restore");

  @ParameterizedTest
  @ValueSource(strings = {"Redis 7", "Redis 8", "Valkey 8", "Valkey 9"})
  void everyWriteCommandIsReportedUnlessStreamsAreComparedForIt(String release) throws IOException {
    create(0, server("a", release));
    List<String> examples = Files.readAllLines(Path.of("src/test/resources/write-commands.txt"));
    Set<String> tried = new TreeSet<>(OTHERS);
    Set<String> silent = new TreeSet<>();
    try (Member member = Member.join(Backends.at(location(), OPTIONS));
        Jedis jedis = client("a")) {
      Server server =
          ((RedisShard) member.shards().of(member.state(), store.placement().nodes().get(0)))
              .server;
      Link writer = server.connect();
      for (String example : examples) {
        String name =
            example.replaceFirst("^XGROUP ", "XGROUP|").split(" ", 2)[0].toLowerCase(Locale.ROOT);
        if (run("a", "COMMAND INFO " + name).equals("[null]")) {
          continue;
        }
        tried.add(name);
        jedis.eval(FILL);
        Map<String, String> before = dumps(jedis);
        Set<String> reported = ConcurrentHashMap.newKeySet();
        try (Tracker tracker = new Tracker(server, key -> reported.add(Link.text(key)))) {
          if (name.equals("restore")) {
            jedis.restore("new", 0, jedis.dump("hash"));
          } else {
            run("a", example);
          }
          tracker.barrier(writer);
        }
        Map<String, String> after = dumps(jedis);
        Set<String> changed = new TreeSet<>(before.keySet());
        changed.addAll(after.keySet());
        changed.removeIf(key -> before.getOrDefault(key, "").equals(after.get(key)));
        assertThat(changed).as(example).isNotEmpty();
        if (!reported.containsAll(changed)) {
          silent.add(name);
        }
      }
      assertThat(tried).containsAll(jedis.aclCat("write"));
    }
    assertThat(silent).contains("xack", "xreadgroup").allMatch(StreamWatch::maySilentlyChange);
  }

  private static Map<String, String> dumps(Jedis jedis) {
    return jedis.keys("*").stream()
        .filter(key -> !key.startsWith(Reserved.MARKER))
        .collect(
            Collectors.toMap(
                key -> key,
                key -> Arrays.toString(jedis.dump(key)) + jedis.pexpireTime(key),
                (a, b) -> a,
                HashMap::new));
  }
}
