package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes wrong between the proxy and a shard loses nothing, and is told in plain words. */
class ShardFaultsTest extends ProxiedCluster {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriteThatTheProxyGaveUpOnCannotLandAfterItsKeyHasMoved(boolean pulling) {
    RedisServer slow = started.start();
    Hop hop = closing(Hop.before(slow.port()));
    store.add(Node.of("slow").withAddress("redis://127.0.0.1:" + hop.port()));
    if (pulling) {
      forbidTracking();
    }
    Node d = node("d");
    Placement after = store.placement().with(d);
    String counter =
        IntStream.range(0, 10_000)
            .mapToObj(i -> "counter" + i)
            .filter(
                k -> store.placement().locate(k).name().equals("slow") && after.locate(k).equals(d))
            .findFirst()
            .orElseThrow();
    Talk talk = talk(proxy(options -> options.timeout(Duration.ofSeconds(1))));
    talk.call("SET", counter, "1000");
    CompletableFuture<Void> held = hop.holdRequest("INCRBY");
    assertThat(talk.text("INCRBY " + counter + " 100")).contains("may or may not have run");
    held.join();
    store.add(d);
    IntStream.range(0, 5).forEach(i -> talk.call("INCR", counter));
    hop.heal();
    Await.until("all that was held has been let through", () -> hop.heldBytes() == 0);
    assertThat(slow.cli("EXISTS", counter)).as("a late copy on the old owner").isEqualTo("0");
    assertThat(talk.call("GET", counter)).isEqualTo("1005");
  }

  @Test
  void aFullCacheIsServedAndChangedAndGetsItsMarkerBack() {
    RedisServer full = servers.get("a");
    full.cli("CONFIG", "SET", "maxmemory-policy", "allkeys-lru");
    full.cli("CONFIG", "SET", "maxmemory", "4mb");
    Talk talk = talk(proxy());
    String value = "v".repeat(1000);
    String tag = "{" + keyOn("a") + "}";
    for (int batch = 0; batch < 100; batch++) {
      int first = 100 * batch;
      assertThat(
              talk.pipeline(
                  IntStream.range(first, first + 100)
                      .mapToObj(i -> "SET " + tag + i + " " + value)
                      .toList()))
          .containsOnly("OK");
    }
    assertThat(talk.text("INFO stats")).doesNotContain("evicted_keys:0");
    full.cli("DEL", "__ringway__");
    Await.until("it is back", () -> full.cli("EXISTS", "__ringway__").equals("1"));
    store.add(node("d"));
    assertThat(talk.call("SET", tag + "last", "v")).isEqualTo("OK");
  }

  @Test
  void aShardWithoutItsMarkerIsReconnectedWhileTheRegistryIsAwayToo() throws IOException {
    Talk talk = talk(proxy());
    String key = keyOn("a");
    talk.call("SET", key, "v");
    Path state = temp.resolve("cluster/cluster.json");
    Path away = Files.move(state, temp.resolve("away.json"));
    servers.get("a").cli("DEL", "__ringway__");
    servers.get("a").cli("CLIENT", "KILL", "TYPE", "normal");
    Await.until("it is served again", () -> "v".equals(talk.call("GET", key)));
    Files.move(away, state);
  }

  @Test
  void aShardThatTakesNoMoreClientsIsSaidTo() {
    Talk direct = closing(new Talk(servers.get("a").port()));
    direct.ask("CONFIG SET maxclients 1");
    Talk talk = talk(proxy());
    Await.until("it says why", () -> talk.text("GET " + keyOn("a")).contains("maxclients"));
    direct.ask("CONFIG SET maxclients 100");
    Await.until("it is served", () -> talk.call("GET", keyOn("a")) == null);
  }

  @Test
  void aNewNodeThatFreezesDuringTheCopyCostsClientsNothing() {
    Proxy proxy = proxy();
    Talk talk = talk(proxy);
    Talk subscriber = talk(proxy);
    List<String> writes = IntStream.range(0, 300).mapToObj(i -> "SET k" + i + " v").toList();
    talk.pipeline(writes);
    subscriber.ask("SUBSCRIBE c");
    CompletableFuture<?> change = startCopyingTo(node("d"), 30);
    servers.get("d").process().freeze();
    assertThat(talk.pipeline(writes)).containsOnly("OK");
    assertThat(talk(proxy).ask("SUBSCRIBE c")).isEqualTo(List.of("subscribe", "c", 1L));
    assertThat(talk.pipeline("PUBLISH c m", "DBSIZE")).containsExactly(2L, 300L);
    assertThat(subscriber.read()).isEqualTo(List.of("message", "c", "m"));
    servers.get("d").process().wake();
    change.join();
  }
}
