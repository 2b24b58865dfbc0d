package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.RedisServer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockingTest extends ProxiedCluster {
  @Test
  void blockedClientsAreServedInTheOrderOfTheirComingAndStallNobody() {
    Proxy proxy = proxy();
    Talk other = talk(proxy);
    List<Talk> waiters = new ArrayList<>();
    for (int i = 1; i <= 3; i++) {
      waiters.add(talk(proxy));
      waiters.get(i - 1).send("BLPOP q 0", "ECHO behind");
      awaitBlocked(other, i);
    }
    assertThat(other.ask("INCR {q}n")).isEqualTo(1L);
    talk(proxy()).ask("RPUSH q 0 1 2 3");
    for (int i = 0; i < 3; i++) {
      assertThat(waiters.get(i).read()).isEqualTo(List.of("q", "" + i));
      assertThat(waiters.get(i).read()).isEqualTo("behind");
    }
    assertThat(other.ask("LRANGE q 0 -1")).isEqualTo(List.of("3"));
    awaitBlocked(other, 0);
  }

  /** No write happens, so the shard has nothing to report. */
  @Test
  void aGroupsReaderClaimsAnEntryThatGrowsOldWhileItWaits() {
    Talk reader = talk(fixed(started.adopt(RedisServer.startRelease("Redis 8")).address()));
    reader.pipeline(
        "XGROUP CREATE s g $ MKSTREAM", "XADD s 1-0 f v", "XREADGROUP GROUP g slow STREAMS s >");
    assertThat(reader.ask("XREADGROUP GROUP g keen CLAIM 500 BLOCK 0 STREAMS s >"))
        .asString()
        .startsWith("[[s, [[1-0, [f, v]");
    assertThat(reader.ask("XPENDING s g")).asString().contains("keen").doesNotContain("slow");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void everyBlockingCommandIsWokenAndTimesOutAsOnOneRedis(int protocol) {
    List<List<String>> cases =
        List.of(
            List.of("BLPOP {t}a {t}b #", "RPUSH {t}b 1 2"),
            List.of("BRPOP {t}c #", "RPUSH {t}c 1 2"),
            List.of("BRPOPLPUSH {t}d {t}e #", "RPUSH {t}d 1"),
            List.of("BLMOVE {t}f {t}g LEFT RIGHT #", "RPUSH {t}f 1"),
            List.of("BLMPOP # 2 {t}h {t}i LEFT COUNT 2", "RPUSH {t}i 1 2 3"),
            List.of("BZPOPMIN {t}j {t}k #", "ZADD {t}k 1.5 x 2 y"),
            List.of("BZPOPMAX {t}l #", "ZADD {t}l 1 x 2 y"),
            List.of("BZMPOP # 2 {t}m {t}n MAX COUNT 2", "ZADD {t}m 1 x 2 y"),
            List.of("XREAD BLOCK #0 STREAMS {t}none {t}s $ $", "XADD {t}s 2-0 f v"),
            List.of("XREADGROUP GROUP g c BLOCK #0 STREAMS {t}x >", "XADD {t}x 1-0 f v"));
    List<List<String>> transcripts = new ArrayList<>();
    for (int port : List.of(started.start().port(), port(proxy()))) {
      Talk waiter = closing(new Talk(port));
      Talk writer = closing(new Talk(port));
      waiter.pipeline(
          "HELLO " + protocol, "XADD {t}s 1-0 old v", "XGROUP CREATE {t}x g $ MKSTREAM");
      List<String> replies = new ArrayList<>();
      for (List<String> pair : cases) {
        waiter.send(pair.get(0).replace("#0", "1").replace("#", "0.002"));
        replies.add(waiter.readRaw());
        waiter.send(pair.get(0).replace("#0", "0").replace("#", "0"));
        awaitBlocked(writer, 1);
        writer.ask(pair.get(1));
        replies.add(waiter.readRaw());
      }
      transcripts.add(replies);
    }
    assertThat(transcripts.get(1)).isEqualTo(transcripts.get(0));
  }

  @Test
  void ofKeysThatAreFilledAtOnceTheFirstNamedIsTakenFrom() {
    Proxy proxy = proxy();
    Talk waiter = talk(proxy);
    Talk other = talk(proxy);
    waiter.send("BLPOP {t}urgent {t}bulk 0");
    awaitBlocked(other, 1);
    other.pipeline("MULTI", "RPUSH {t}urgent 1", "RPUSH {t}bulk 2", "EXEC");
    assertThat(waiter.read()).isEqualTo(List.of("{t}urgent", "1"));
  }

  @Test
  void aKeyOfAnotherTypeWakesNobody() {
    Proxy proxy = proxy();
    Talk waiter = talk(proxy);
    Talk other = talk(proxy);
    waiter.send("BLPOP {t}a {t}b 0");
    awaitBlocked(other, 1);
    other.pipeline("SET {t}a text", "RPUSH {t}b 1");
    assertThat(waiter.read()).isEqualTo(List.of("{t}b", "1"));
  }

  @Test
  void aReaderIsToldWhenItsGroupIsDestroyed() {
    Proxy proxy = proxy();
    Talk reader = talk(proxy);
    Talk other = talk(proxy);
    other.ask("XGROUP CREATE s g $ MKSTREAM");
    reader.send("XREADGROUP GROUP g c BLOCK 0 STREAMS s >");
    awaitBlocked(other, 1);
    other.ask("XGROUP DESTROY s g");
    assertThat(reader.read().toString()).startsWith("-NOGROUP");
  }

  @Test
  void aClientKeepsWaitingAndKeepsItsDeadlineWhenItsKeyMoves() {
    Proxy proxy = proxy();
    Node d = node("d");
    String key = keyMovingTo(d);
    Talk patient = talk(proxy);
    Talk hasty = talk(proxy);
    Talk other = talk(proxy());
    patient.send("BLPOP " + key + " 0");
    awaitBlocked(talk(proxy), 1);
    long start = System.nanoTime();
    hasty.send("BLPOP {" + key + "}empty 1.5");
    CompletableFuture<Object> timedOut = CompletableFuture.supplyAsync(hasty::read);
    // A deadline that each change started anew would never come.
    for (int i = 0; i < 500 && !timedOut.isDone(); i++) {
      store.add(d);
      store.remove("d");
    }
    assertThat(timedOut).isCompletedWithValue(null);
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(1500));
    store.add(d);
    other.call("RPUSH", key, "job");
    assertThat(patient.read()).isEqualTo(List.of(key, "job"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void workersOnTwoProxiesGetEachJobOnceThroughAReshard(boolean pulling) {
    if (pulling) {
      forbidTracking();
    }
    List<Proxy> proxies = List.of(proxy(), proxy());
    List<CompletableFuture<List<Object>>> workers = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      Talk worker = talk(proxies.get(i % 2));
      String queue = "q" + i / 2;
      workers.add(
          CompletableFuture.supplyAsync(
              () ->
                  Stream.<Object>generate(() -> ((List<?>) worker.call("BLPOP", queue, "0")).get(1))
                      .takeWhile(job -> !job.equals("stop"))
                      .toList(),
              task -> new Thread(task).start()));
    }
    Talk producer = talk(proxies.get(0));
    List<Object> jobs = new ArrayList<>();
    CompletableFuture<?> change = reshard();
    for (int i = 0; i < 1_000_000 && !change.isDone(); i++) {
      jobs.add("" + i);
      assertThat(producer.ask("RPUSH q" + i % 8 + " " + i)).isInstanceOf(Long.class);
    }
    change.join();
    IntStream.range(0, 8).forEach(i -> producer.ask("RPUSH q" + i + " stop stop"));
    List<Object> done = workers.stream().flatMap(worker -> worker.join().stream()).toList();
    assertThat(done).hasSameSizeAs(jobs);
    assertThat(new HashSet<>(done)).isEqualTo(new HashSet<>(jobs));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "BLPOP k 0|RPUSH k a b c|LRANGE k 0 -1",
        "BLMPOP 0 1 k RIGHT COUNT 2|RPUSH k a b c|LRANGE k 0 -1",
        "BZPOPMIN k 0|ZADD k 1 a 2 b 3 c|ZRANGE k 0 -1",
        "BZMPOP 0 1 k MAX COUNT 2|ZADD k 1 a 2.5 b inf c|ZRANGE k 0 -1"
      })
  void whatWasTakenForAClientThatLeftIsPutBack(String commands) {
    String[] steps = commands.split("\\|", -1);
    RedisServer shard = started.start();
    Hop hop = closing(Hop.before(shard.port()));
    Proxy proxy = fixed("redis://127.0.0.1:" + hop.port());
    Talk direct = closing(new Talk(shard.port()));
    Talk leaver = talk(proxy);
    Talk other = talk(proxy);
    leaver.ask("HELLO 3");
    leaver.send(steps[0]);
    awaitBlocked(other, 1);
    CompletableFuture<Void> taken = hop.holdReply("+QUEUED");
    direct.ask(steps[1]);
    taken.join();
    leaver.close();
    other.ask("PING");
    other.ask("PING");
    assertThat((List<?>) direct.ask(steps[2])).hasSizeLessThan(3);
    hop.heal();
    Await.until("it is back", () -> direct.ask(steps[2]).equals(List.of("a", "b", "c")));
  }

  @Test
  void aClientThatHasLeftTakesNothing() {
    Proxy proxy = proxy();
    Talk leaver = talk(proxy);
    Talk other = talk(proxy);
    leaver.send("BLPOP q 0", "SET behind 1");
    awaitBlocked(other, 1);
    leaver.close();
    awaitBlocked(other, 0);
    assertThat(other.pipeline("RPUSH q job", "LLEN q", "EXISTS behind"))
        .containsExactly(1L, 1L, 0L);
  }

  @Test
  void aClientWaitsOnThroughItsShardsRestart() {
    Proxy proxy = proxy();
    Talk waiter = talk(proxy);
    String key = keyOn("a");
    waiter.send("BLPOP " + key + " 0");
    awaitBlocked(talk(proxy), 1);
    servers.get("a").process().restart();
    servers.get("a").cli("RPUSH", key, "job");
    assertThat(waiter.read()).isEqualTo(List.of(key, "job"));
  }

  @Test
  void aServerThatForbidsTrackingIsPolled() {
    RedisServer shard = started.start();
    shard.cli("ACL", "SETUSER", "default", "-client|tracking");
    Proxy proxy = fixed(shard.address());
    Talk waiter = talk(proxy);
    waiter.send("BLPOP q 0");
    awaitBlocked(talk(proxy), 1);
    Await.until("it is refused", () -> shard.cli("ACL", "LOG").contains("tracking"));
    shard.cli("RPUSH", "q", "job");
    assertThat(waiter.read()).isEqualTo(List.of("q", "job"));
  }

  @Test
  void keysOnSeveralNodesAreRefusedOrTriedInTheirOrder() {
    String a = keyOn("a");
    String b = keyOn("b");
    String pop = "BRPOP " + a + " " + b + " 0";
    assertThat(talk(proxy()).text(pop)).startsWith("-CROSSSLOT");
    Proxy proxy = proxy(ProxyOptions::splitAcrossNodes);
    Talk waiter = talk(proxy);
    Talk other = talk(proxy);
    other.pipeline("RPUSH " + b + " 2", "RPUSH " + a + " 1");
    assertThat(waiter.pipeline(pop, pop)).containsExactly(List.of(a, "1"), List.of(b, "2"));
    waiter.send(pop);
    awaitBlocked(other, 1);
    other.pipeline("RPUSH " + b + " x", "RPUSH " + a + " x");
    assertThat(((List<?>) waiter.read()).get(1)).isEqualTo("x");
    assertThat(other.call("EXISTS", a, b)).isEqualTo(1L);
  }

  @Test
  void aBlockedClientCanBeUnblockedAndDoesNotDelayDraining() {
    Proxy proxy = proxy();
    Talk waiter = talk(proxy);
    Talk other = talk(proxy);
    Object id = waiter.ask("CLIENT ID");
    waiter.send("BLPOP q 0", "BLPOP q 0");
    awaitBlocked(other, 1);
    assertThat(other.text("CLIENT LIST ID " + id)).contains("flags=b", "cmd=blpop");
    assertThat(other.ask("CLIENT UNBLOCK " + id + " ERROR")).isEqualTo(1L);
    assertThat(waiter.read().toString()).startsWith("-UNBLOCKED");
    awaitBlocked(other, 1);
    proxy.close();
    assertThatThrownBy(waiter::read).hasMessageContaining("end of stream");
  }
}
