package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.store.ReadFrom;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.Sentinels;
import dev.ringway.testing.ServerProcess;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A fourth node, "r", that has a replica. */
class ReplicaTest extends ProxiedCluster {
  private RedisServer primary;
  private RedisServer replica;

  @BeforeEach
  void startServers() {
    primary = started.start();
    replica = started.start();
  }

  @Test
  void clientsSubscribersAndBlockedClientsFollowAPromotionBySentinel() {
    Sentinels.replicate(primary, primary.port(), replica);
    Sentinels sentinels = closing(new Sentinels(1));
    String key = join(sentinels.monitor("r", primary, 1) + "?wait=1");
    Proxy proxy = proxy();
    Talk talk = talk(proxy);
    Talk subscriber = talk(proxy);
    Talk waiter = talk(proxy);
    assertThat(talk.call("SET", key, "before")).isEqualTo("OK");
    subscriber.call("SUBSCRIBE", key);
    waiter.send("BLPOP {" + key + "}q 0");
    awaitBlocked(talk, 1);
    sentinels.failOver("r");
    // The old primary is still up, and knows nothing yet.
    Await.until("it is heard", () -> replica.cli("PUBLISH", key, "after").equals("1"));
    assertThat(subscriber.read()).isEqualTo(List.of("message", key, "after"));
    assertThat(talk.call("GET", key)).isEqualTo("before");
    Sentinels.replicate(replica, replica.port(), primary);
    Await.until("it is written", () -> talk.call("SET", key, "after").equals("OK"));
    assertThat(replica.cli("GET", key)).isEqualTo("after");
    talk.ask("RPUSH {" + key + "}q job");
    assertThat(waiter.read()).isEqualTo(List.of("{" + key + "}q", "job"));
    String server = "node_server{node=\"r\",role=\"primary\",server=\"127.0.0.1:" + replica.port();
    Await.until("the metrics say so", () -> fetch(proxy, "/metrics").body().contains(server));
  }

  @Test
  void aPrimaryThatIsDemotedIsLeftAndDownUntilItsAddressLeadsToAPrimary() {
    String key = join(primary.address());
    Talk talk = talk(proxy());
    Proxy watched = proxy();
    assertThat(talk.call("INCR", key)).isEqualTo(1L);
    primary.cli("REPLICAOF", "127.0.0.1", "" + ServerProcess.freePort());
    assertThat(talk.text("INCR " + key)).startsWith("-");
    Await.until("it is not even read", () -> talk.text("GET " + key).contains("is a replica"));
    Await.until("it is down", () -> fetch(watched, "/health").body().equals("3 of 4 shards up\n"));
    primary.cli("REPLICAOF", "NO", "ONE");
    Await.until("it is served", () -> talk.call("INCR", key).equals(2L));
  }

  @Test
  void aScriptThatMakesUpReadOnlyDisturbsNoConnection() {
    Proxy proxy = proxy();
    Talk talk = talk(proxy);
    talk.call("WATCH", keyOn("a"));
    for (int i = 0; i < 20; i++) {
      talk.call("EVAL", "return redis.error_reply('READONLY not really')", "1", keyOn("a"));
      Await.pause(Duration.ofMillis(10));
    }
    assertThat(talk.pipeline("MULTI", "PING", "EXEC").get(2)).isEqualTo(List.of("PONG"));
  }

  @Test
  void aShardThatIsConnectedButRefusesWritesIsNotUp() {
    Proxy proxy = proxy();
    servers.get("a").cli("CONFIG", "SET", "min-replicas-to-write", "1");
    Await.until("it is down", () -> fetch(proxy, "/health").body().equals("2 of 3 shards up\n"));
    assertThat(talk(proxy).call("EXISTS", keyOn("a"))).isEqualTo(0L);
    assertThat(metric(proxy, "shard_up{node=\"a\"}")).isZero();
  }

  @Test
  void noKindOfWriteIsAcknowledgedUntilTheReplicaHasIt() {
    Hop link = closing(Hop.before(primary.port()));
    Sentinels.replicate(primary, link.port(), replica);
    String key = join(primary.address() + "?wait=1&timeout=1000");
    Talk talk = talk(proxy());
    for (int i = 1; i <= 20; i++) {
      assertThat(talk.call("INCR", key)).isEqualTo((long) i);
    }
    assertThat(replica.cli("GET", key)).isEqualTo("20");
    link.partition();
    List<Object> replies =
        talk.pipeline(
            "INCR " + key,
            "MSET " + keyOn("a") + " 1 " + key + " 1",
            "EVAL return(redis.call('INCR',KEYS[1])) 1 " + key,
            "RPUSH {" + key + "}q job",
            "BLPOP {" + key + "}q 0",
            "MULTI",
            "INCR " + key,
            "EXEC",
            "GET " + key);
    assertThat(Stream.of(0, 1, 2, 3, 4, 7).map(i -> replies.get(i).toString()))
        .allMatch(reply -> reply.contains("only 0 of 1 replicas confirmed"));
    assertThat(replies.get(8)).isEqualTo("3");
    link.heal();
    Await.until("it is acknowledged", () -> talk.call("SET", key, "v").equals("OK"));
  }

  @Test
  void onlyReadsGoToAReplicaAndOnlyForClientsThatAllowIt() {
    Sentinels.replicate(primary, primary.port(), replica);
    String key = join(primary.address());
    replica.cli("CONFIG", "SET", "replica-read-only", "no");
    Talk usual = talk(proxy());
    Talk talk = talk(proxy(options -> options.readFrom(ReadFrom.PREFER_REPLICA)));
    usual.pipeline("SET " + key + " primary", "SET " + keyOn("a") + " a");
    Await.until("it has arrived", () -> replica.cli("GET", key).equals("primary"));
    replica.cli("SET", key, "replica");
    Await.until("it is read", () -> talk.call("GET", key).equals("replica"));
    Await.until(
        "with others", () -> talk.call("MGET", keyOn("a"), key).equals(List.of("a", "replica")));
    assertThat(
            talk.pipeline(
                "WATCH " + key,
                "GET " + key,
                "MULTI",
                "GET " + key,
                "EXEC",
                "READWRITE",
                "GET " + key))
        .containsExactly("OK", "primary", "OK", "QUEUED", List.of("primary"), "OK", "primary");
    assertThat(usual.call("GET", key)).isEqualTo("primary");
    usual.pipeline("READONLY", "HELLO 3");
    Await.until("it is read", () -> usual.call("GET", key).equals("replica"));
    Talk either = talk(proxy(options -> options.readFrom(ReadFrom.ANY)));
    Await.until(
        "both are read",
        () -> new HashSet<>(either.pipeline(Collections.nCopies(40, "GET " + key))).size() == 2);
  }

  @Test
  void aReplicaThatIsFrozenOrHasALaterMarkerCostsAReadNoErrorAndNoOrder() {
    Sentinels.replicate(primary, primary.port(), replica);
    String key = join(primary.address());
    replica.cli("CONFIG", "SET", "replica-read-only", "no");
    Talk talk = talk(proxy(options -> options.readFrom(ReadFrom.PREFER_REPLICA)));
    talk.call("SET", key, "primary");
    Await.until("it has arrived", () -> replica.cli("GET", key).equals("primary"));
    replica.cli("SET", key, "replica");
    Await.until("it is read", () -> talk.call("GET", key).equals("replica"));
    String epoch = replica.cli("HGET", "__ringway__", "epoch");
    replica.cli("HSET", "__ringway__", "epoch", "999");
    assertThat(talk.call("GET", key)).isEqualTo("primary");
    replica.cli("HSET", "__ringway__", "epoch", epoch);
    Await.until("it is read again", () -> talk.call("GET", key).equals("replica"));
    replica.process().freeze();
    assertThat(talk.pipeline("GET " + key, "SET " + key + " later"))
        .containsExactly("primary", "OK");
  }

  @Test
  void readsFromReplicasMissNoKeyWhileKeysComeAndGo() {
    Sentinels.replicate(primary, primary.port(), replica);
    join(primary.address() + "?wait=1");
    Talk talk = talk(proxy(options -> options.readFrom(ReadFrom.PREFER_REPLICA)));
    talk.pipeline(IntStream.range(0, 300).mapToObj(i -> "SET k" + i + " v").toList());
    List<String> reads = IntStream.range(0, 300).mapToObj(i -> "GET k" + i).toList();
    Await.until(
        "the replica is read",
        () ->
            !talk.pipeline(reads).isEmpty()
                && replica.cli("INFO", "commandstats").contains("cmdstat_get:"));
    CompletableFuture<?> change = reshard();
    do {
      assertThat(talk.pipeline(reads)).containsOnly("v");
    } while (!change.isDone());
    change.join();
  }

  /** Adds the node, and returns one of its keys. */
  private String join(String address) {
    store.add(Node.of("r").withAddress(address));
    return keyOn("r");
  }
}
