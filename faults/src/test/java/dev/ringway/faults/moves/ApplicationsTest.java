package dev.ringway.faults.moves;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.faults.Child;
import dev.ringway.store.ChangeOptions;
import dev.ringway.testing.NodeJs;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.StreamEntryID;
import redis.clients.jedis.params.XPendingParams;
import redis.clients.jedis.params.XReadGroupParams;
import redis.clients.jedis.resps.StreamEntry;

/** What applications do with Redis beyond plain keys goes on working while their keys move. */
class ApplicationsTest extends ProxiedCluster {
  private static final int STREAMS = 40;

  @Test
  void aScriptLosesNothingOfTheKeysOfItsTagThatItDoesNotDeclare() {
    int tags = 200;
    String script =
        """
        local n = redis.call('INCR', KEYS[1])
        redis.call('HSET', ARGV[1] .. ':job', n, n)
        return redis.call('HLEN', ARGV[1] .. ':job') - n
        """;
    Load.Work work =
        (redis, turn) -> {
          String tag = "{t" + turn % tags + "}";
          assertThat(redis.eval(script, List.of(tag + ":meta"), List.of(tag))).isEqualTo(0L);
        };
    Load load = closing(new Load(ports, Duration.ZERO, work));
    load.awaitTurns(tags);
    addAndRemove(GENTLY);
    load.awaitTurns(tags);
    int turns = load.stop();

    try (Jedis redis = connect(ports.get(0))) {
      long fields = 0;
      for (int i = 0; i < tags; i++) {
        fields += redis.hlen("{t" + i + "}:job");
      }
      assertThat(fields).isEqualTo(turns);
    }
  }

  @Test
  void bullMqCompletesEveryJobOnceAndWithItsData() throws URISyntaxException {
    String script = Path.of(getClass().getResource("bullmq.js").toURI()).toString();
    Child queues =
        closing(new Child(NodeJs.command("bullmq", script, "" + ports.get(0), "" + ports.get(1))));
    queues.ready();
    addAndRemove(GENTLY);
    queues.proceed();
    String outcome = queues.line();
    System.out.println("BullMQ: " + outcome);
    assertThat(outcome).matches("added (\\d{3,}), completed \\1, repeated 0, damaged 0, errors 0");
  }

  /** Half of the streams get no new entry, and so change only in ways that Redis never reports. */
  @Test
  void aConsumerGroupLosesNoDeliveryAndNoAcknowledgement() {
    try (Jedis redis = connect(ports.get(0))) {
      for (int i = 0; i < STREAMS; i++) {
        String stream = stream(i);
        onOwner(stream, owner -> Kind.STREAM.fill(owner, stream, 0, 300));
        redis.xgroupCreate(stream, "workers", new StreamEntryID(), false);
      }
    }
    Set<String> delivered = ConcurrentHashMap.newKeySet();
    Set<String> pending = ConcurrentHashMap.newKeySet();
    Load.Work work =
        (redis, turn) -> {
          String stream = stream(turn % STREAMS);
          if (turn % 2 == 0) {
            redis.xadd(stream, StreamEntryID.NEW_ENTRY, Map.of("turn", "" + turn));
          }
          for (StreamEntry entry : read(redis, stream, "consumer" + turn % 3, 1)) {
            assertThat(delivered.add(stream + entry.getID())).as("delivered once").isTrue();
            if (turn % 7 == 0) {
              pending.add(stream + entry.getID());
            } else {
              assertThat(redis.xack(stream, "workers", entry.getID())).isOne();
            }
          }
        };
    Load load = closing(new Load(ports, Duration.ofMillis(2), work));
    addAndRemove(ChangeOptions.defaults().withRate(10));
    load.awaitTurns(STREAMS);
    load.stop();

    try (Jedis redis = connect(ports.get(0))) {
      for (int i = 0; i < STREAMS; i++) {
        String stream = stream(i);
        assertThat(redis.xpending(stream, "workers", XPendingParams.xPendingParams("-", "+", 9999)))
            .map(entry -> stream + entry.getID())
            .containsExactlyInAnyOrderElementsOf(startingWith(stream, pending));
        for (StreamEntry entry : read(redis, stream, "last", 100_000)) {
          assertThat(delivered.add(stream + entry.getID())).as("delivered once").isTrue();
        }
        assertThat(startingWith(stream, delivered)).hasSize((int) redis.xlen(stream));
      }
    }
  }

  @Test
  void keysOfEveryTypeAndSizeExpireAtTheSameMillisecond() {
    int count = 120;
    long tomorrow = Instant.now().plus(Duration.ofDays(1)).toEpochMilli();
    Map<String, Long> expiries = new ConcurrentHashMap<>();
    for (int i = 0; i < count; i++) {
      Kind kind = Kind.inTurn(i);
      String key = "expiring:" + i;
      int elements = i < 18 ? 30_000 : 3;
      onOwner(key, redis -> kind.fill(redis, key, 0, elements));
      onOwner(key, redis -> redis.pexpireAt(key, tomorrow + key.hashCode() % 1000));
      expiries.put(key, tomorrow + key.hashCode() % 1000);
    }
    Load.Work work =
        (redis, turn) ->
            expiries.compute(
                "expiring:" + (count - 1 - turn % (count / 2)),
                (key, time) -> {
                  assertThat(redis.pexpireTime(key)).as(key).isEqualTo(time);
                  redis.pexpireAt(key, time + 1);
                  return time + 1;
                });
    Load load = closing(new Load(ports, Duration.ofMillis(1), work));
    addAndRemove(GENTLY);
    load.stop();

    try (Jedis redis = connect(ports.get(0))) {
      expiries.forEach((key, time) -> assertThat(redis.pexpireTime(key)).as(key).isEqualTo(time));
    }
  }

  private static String stream(int index) {
    return "stream:" + index + ":";
  }

  private static List<StreamEntry> read(Jedis redis, String stream, String consumer, int count) {
    List<Map.Entry<String, List<StreamEntry>>> found =
        redis.xreadGroup(
            "workers",
            consumer,
            XReadGroupParams.xReadGroupParams().count(count),
            Map.of(stream, StreamEntryID.XREADGROUP_UNDELIVERED_ENTRY));
    return found == null ? List.of() : found.get(0).getValue();
  }

  private static Set<String> startingWith(String prefix, Set<String> all) {
    return all.stream().filter(id -> id.startsWith(prefix)).collect(Collectors.toSet());
  }
}
