package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each race is staged by hand, in the middle of a move from a to b. */
class RaceTest extends RedisCluster {
  private Member member;
  private List<String> waiting;

  @BeforeEach
  void stopHalfway() {
    create(400, node("a"));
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

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSlowRelaysCopyDoesNotReviveADeletedKey(boolean asString) {
    List<byte[]> keys = List.of(bytes(waiting.get(0)));
    Relay slow = new Relay(shard("a").server, shard("b").server, epoch());
    boolean landed =
        slow.watching(
            keys,
            (from, to) -> {
              List<?> dumps = Relay.dump(from, keys);
              assertThat(store.delete(waiting.get(0))).isTrue();
              return asString
                  ? !slow.set(to, keys, List.of(bytes("late"), -1L)).isEmpty()
                  : slow.restore(to, keys, dumps);
            });
    assertThat(landed).isFalse();
    model.remove(waiting.get(0));
    store.resume();
    assertHoldsTheModel();
  }

  @Test
  void aMigrateThatTimedOutAgainstAFrozenTargetLeavesADoubtAndLosesNothing() {
    servers.get("b").process().freeze();
    CompletableFuture<Integer> batch =
        CompletableFuture.supplyAsync(
            () ->
                new KeyMover(shard("a").server, shard("b").server, epoch())
                    .move(waiting.stream().map(k -> bytes(k)).toList(), true));
    Await.until(
        "it times out",
        () -> servers.get("a").cli("HEXISTS", Reserved.MARKER, "doubt:b").equals("1"));
    servers.get("b").process().wake();
    assertThat(batch.join()).isEqualTo(waiting.size());
    assertThat(servers.get("a").cli("HEXISTS", Reserved.MARKER, "doubt:b")).isEqualTo("0");
    store.resume();
    assertHoldsTheModel();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMigrateStillInTransitIsCutOffBeforeAnyKeyMovesOn(boolean byAbort) throws IOException {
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
    List<?> dumps = shard("a").server.run(from -> Relay.dump(from, keys));
    Await.pause(Duration.ofMillis(350));
    shard("b")
        .server
        .run(
            to ->
                new Relay(shard("a").server, shard("b").server, epoch()).restore(to, keys, dumps));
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
