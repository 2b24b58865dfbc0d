package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.testing.Await;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

/** Each race is staged by hand, in the middle of pulling keys from a to b. */
class PullTest extends RedisCluster {
  static final String[] NO_TRACKING = {
    "--user", "default", "on", "nopass", "~*", "&*", "+@all", "-client|tracking"
  };

  private Member member;
  private List<String> waiting;

  @BeforeEach
  void stopHalfway() {
    create(400, node("a", NO_TRACKING));
    addHalfway(node("b"));
    member = Member.join(Backends.at(location(), OPTIONS));
    waiting =
        servers
            .get("a")
            .cli("KEYS", "key:*")
            .lines()
            .filter(key -> member.state().routing().locate(key).name().equals("b"))
            .toList();
  }

  @AfterEach
  void leave() {
    if (member != null) {
      member.close();
    }
  }

  @Test
  void aSlowPullersCopyDoesNotReviveADeletedKey() {
    List<byte[]> keys = List.of(bytes(waiting.get(0)));
    KeyPuller slow = new KeyPuller(shard("a").server, shard("b").server, epoch());
    boolean landed =
        slow.watching(
            keys,
            (from, to) -> {
              List<?> dumps = slow.dump(from, keys);
              assertThat(store.delete(waiting.get(0))).isTrue();
              return slow.restore(to, keys, dumps);
            });
    assertThat(landed).isFalse();
    model.remove(waiting.get(0));
    store.resume();
    assertHoldsTheModel();
  }

  @Test
  void aSourceThatComesBackWithOldCopiesOverwritesNoPulledKey() {
    store.put(waiting.get(0), bytes("new"));
    model.put(waiting.get(0), "new");
    run("a", "SET " + waiting.get(0) + " old");
    store.resume();
    assertHoldsTheModel();
  }

  @Test
  void aKeyOverTheTargetsLimitIsPulledToo() {
    run("b", "CONFIG SET proto-max-bulk-len 1mb");
    String value =
        new Random(1)
            .ints(3_000_000, 'a', 'z')
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
    try (Jedis a = client("a")) {
      a.set(waiting.get(0), value);
    }
    model.put(waiting.get(0), value);
    store.resume();
    assertHoldsTheModel();
  }

  @Test
  void pullingIsAnnouncedWithAWarningAboutScriptsAndBigKeys() {
    store.abort();
    store.put(waiting.get(0), new byte[9 << 20]);
    Node b = Node.of("b").withAddress(servers.get("b").address());
    assertThat(store.add(b).warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("forbids CLIENT TRACKING", "script"),
            second -> assertThat(second).contains("big key", waiting.get(0)));
  }

  @Test
  void aTargetLostHalfwayIsAbortedWithItsKeysDiscarded() {
    model.keySet().removeAll(servers.get("b").cli("KEYS", "key:*").lines().toList());
    servers.get("b").process().kill();
    assertThatThrownBy(store::abort).hasMessageContaining("unreachable");
    ChangeOptions discarding = ChangeOptions.defaults().withDiscarded(List.of("b"));
    assertThat(store.abort(discarding).orElseThrow().warnings()).isNotEmpty();
    assertThat(model.size()).isBetween(350, 399);
    assertHoldsTheModel();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMigrateOfTheFirstReleaseStillInTransitIsCutOffBeforeAnyKeyMovesOn(boolean byAbort)
      throws IOException {
    try (Socket inTransit = new Socket(InetAddress.getLoopbackAddress(), servers.get("b").port())) {
      inTransit.getOutputStream().write(bytes("*4\r\n$7\r\nRESTORE\r\n"));
      servers.get("a").cli("HSET", Reserved.MARKER, "doubt:b", "token");
      if (byAbort) {
        store.abort();
      } else {
        assertThat(store.get(waiting.get(0))).isPresent();
      }
      inTransit.setSoTimeout(10_000);
      assertThat(inTransit.getInputStream().read()).as("the end of the stream").isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void keysLeftOnBothNodesEndUpOnOne(boolean abort) {
    for (String key : waiting.subList(0, 5)) {
      servers.get("b").cli("SET", key, model.get(key));
    }
    assertThat(store.delete(waiting.get(0))).isTrue();
    model.remove(waiting.get(0));
    store.put(waiting.get(1), bytes("new"));
    model.put(waiting.get(1), "new");
    assertThat(scanned()).isEqualTo(model);
    assertThat(abort ? store.abort() : store.resume()).isPresent();
    assertHoldsTheModel();
  }

  @Test
  void aKeyThatExpiresBetweenCopyAndRestoreStaysExpired() {
    String key = waiting.get(0);
    List<byte[]> keys = List.of(bytes(key));
    servers.get("a").cli("PEXPIRE", key, "300");
    KeyPuller puller = new KeyPuller(shard("a").server, shard("b").server, epoch());
    List<?> dumps = shard("a").server.run(from -> puller.dump(from, keys));
    Await.pause(Duration.ofMillis(350));
    shard("b").server.run(to -> puller.restore(to, keys, dumps));
    assertThat(store.get(key)).isEmpty();
    model.remove(key);
    store.resume();
    assertHoldsTheModel();
  }

  @Test
  void aMemberThatSleptThroughAChangeIsTurnedAwayOnOldAndNewConnections() {
    List<Entry> write = List.of(Entry.of(waiting.get(0), bytes("stale")));
    try (View asleep = member.enter()) {
      RedisShard b = shard("b");
      RedisShard a = shard("a");
      assertThatThrownBy(
              () ->
                  a.server.run(
                      asleep.epoch(),
                      link -> {
                        store.abort();
                        return link.call("SET", waiting.get(0), "stale");
                      }))
          .isInstanceOf(StoreException.class);
      assertThatThrownBy(() -> a.put(asleep.epoch(), write))
          .isInstanceOf(NotAppliedException.class);
      assertThatThrownBy(() -> b.put(asleep.epoch(), write))
          .isInstanceOf(NotAppliedException.class);
    }
    assertThat(servers.get("b").cli("DBSIZE")).isEqualTo("0");
    assertHoldsTheModel();
  }

  private RedisShard shard(String name) {
    return (RedisShard) member.shards().of(member.state(), member.state().nodes().get(name));
  }

  private long epoch() {
    return member.state().epoch();
  }
}
