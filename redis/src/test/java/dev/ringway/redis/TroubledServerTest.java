package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** A server that is there but cannot serve is reported as that, and is never taken for gone. */
class TroubledServerTest extends RedisCluster {
  @Test
  void aServerAtMaxclientsSaysSo() {
    create(100, node("a"), node("b"));
    store.close();
    try (Jedis only = client("a")) {
      only.configSet("maxclients", "1");
      store = Store.open(location(), OPTIONS);
      assertBusy("as many clients as its maxclients");
    }
  }

  @Test
  void aServerThatIsLoadingSaysSo() {
    String[] slowly = {
      "--key-load-delay", "300000", "--loading-process-events-interval-bytes", "1024"
    };
    create(100, node("a", slowly), node("b"));
    lua("a", "for i = 1, 300 do redis.call('SETRANGE', 'pad' .. i, 0, string.rep(i, 2000)) end");
    run("a", "CONFIG SET rdbcompression no");
    run("a", "SAVE");
    servers.get("a").process().restart();
    assertBusy("still loading");
  }

  @Test
  void aServerInALongScriptSaysSo() {
    create(100, node("a", "--lua-time-limit", "10"), node("b"));
    CompletableFuture<?> script =
        CompletableFuture.runAsync(() -> lua("a", "for i = 1, 1e11 do end"));
    Await.until("it is busy", () -> catchThrowable(() -> run("a", "PING")) != null);
    assertBusy("long script");
    servers.get("a").cli("SCRIPT", "KILL");
    assertThatThrownBy(script::join).hasMessageContaining("killed");
    assertHoldsTheModel();
  }

  @Test
  void aServerThatCannotSaveSaysSoAndIsStillRead() throws IOException {
    create(100, node("a"));
    Files.createDirectory(servers.get("a").process().folder().resolve("dump.rdb"));
    try (Jedis jedis = client("a")) {
      jedis.configSet("save", "3600 1");
      jedis.bgsave();
      Await.until("it has failed", () -> jedis.info().contains("rdb_last_bgsave_status:err"));
    }
    assertThatThrownBy(() -> store.put("k", bytes("v")))
        .hasMessageContainingAll("node 'a'", "cannot save to disk");
    assertThat(store.get("key:1")).isPresent();
  }

  @Test
  void aListingThatSkipsKeysFailsAChangeAScanAndAVerification() {
    node("a");
    try (SkippingScan skipping = new SkippingScan(servers.get("a").port())) {
      create(3000, Node.of("a").withAddress("redis://127.0.0.1:" + skipping.port()));
      assertThatThrownBy(() -> store.scan().count()).hasMessageContaining("held at least");
      assertThat(store.verify().ok()).isFalse();
      store.close();
      store = Store.open(location(), OPTIONS.withTimeout(Duration.ofSeconds(1)));
      assertThatThrownBy(() -> store.add(node("b"))).hasMessageContaining("held at least");
      assertThat(model.keySet()).allMatch(key -> store.get(key).isPresent());
    }
  }

  private void assertBusy(String words) {
    String key = keyOn("a", store.placement());
    assertThatThrownBy(() -> store.get(key)).hasMessageContainingAll("node 'a'", words);
    ChangeOptions discarding = ChangeOptions.defaults().withDiscarded(List.of("a"));
    assertThatThrownBy(() -> store.change(p -> p.without("a"), discarding))
        .hasMessageContainingAll(words, "need not be discarded");
  }
}
