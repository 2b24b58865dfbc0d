package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.testing.Await;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionTest extends ProxiedCluster {
  @Test
  void aWriteThroughAnotherProxyFailsTheExecOfTheWatcherAlone() {
    Proxy proxy = proxy();
    Talk watcher = talk(proxy);
    Talk bystander = talk(proxy);
    watcher.ask("WATCH k");
    bystander.ask("WATCH {k}other");
    talk(proxy()).ask("SET k theirs");
    assertThat(exec(bystander, "INCR {k}other")).isEqualTo(List.of(1L));
    assertThat(exec(watcher, "SET k mine")).isNull();
    assertThat(exec(watcher, "GET k")).isEqualTo(List.of("theirs"));
    assertThat(metric(proxy, "watch_connections")).isZero();
  }

  @Test
  void aConnectionThatAClientLeftWatchingIsCleanForTheNext() {
    Proxy proxy = proxy();
    Talk leaver = talk(proxy);
    leaver.ask("WATCH k");
    leaver.close();
    Await.until("it is given back", () -> metric(proxy, "watch_connections") == 0);
    Talk next = talk(proxy);
    next.pipeline("WATCH {k}2", "SET k changed");
    assertThat(exec(next, "INCR {k}2")).isEqualTo(List.of(1L));
  }

  @Test
  void aSwitchOfAWatchedKeyFailsTheExecAndThatOfOtherKeysDoesNot() {
    Proxy proxy = proxy();
    Node d = node("d");
    String moving = keyMovingTo(d);
    Talk moved = talk(proxy);
    Talk movedBack = talk(proxy);
    moved.call("WATCH", moving);
    movedBack.call("WATCH", moving);
    store.add(d);
    assertThat(exec(moved, "INCR " + moving)).isNull();
    Talk unmoved = talk(proxy);
    String staying = keyOn("b");
    unmoved.call("WATCH", staying);
    store.remove("d");
    assertThat(exec(movedBack, "INCR " + moving)).isNull();
    assertThat(exec(unmoved, "INCR " + staying)).isEqualTo(List.of(1L));
  }

  @Test
  void aRestartOfTheShardFailsTheExec() {
    Talk watcher = talk(proxy());
    String key = keyOn("a");
    watcher.call("WATCH", key);
    servers.get("a").process().restart();
    Await.until("it is back", () -> watcher.call("EXISTS", key).equals(0L));
    assertThat(exec(watcher, "INCR " + key)).isNull();
    Await.until("it can watch", () -> watcher.call("WATCH", key).equals("OK"));
    assertThat(exec(watcher, "INCR " + key)).isEqualTo(List.of(1L));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void optimisticCountersOnTwoProxiesLoseNoIncrementThroughAReshard(boolean pulling) {
    if (pulling) {
      forbidTracking();
    }
    List<Talk> clients =
        Stream.of(proxy(), proxy()).flatMap(p -> Stream.of(talk(p), talk(p))).toList();
    CompletableFuture<?> change = reshard();
    List<CompletableFuture<Long>> successes =
        clients.stream()
            .map(
                talk ->
                    CompletableFuture.supplyAsync(
                        () ->
                            IntStream.range(0, 1_000_000)
                                .takeWhile(i -> !change.isDone())
                                .filter(i -> increment(talk, "n" + i % 8))
                                .count(),
                        task -> new Thread(task).start()))
            .toList();
    long total = successes.stream().mapToLong(CompletableFuture::join).sum();
    change.join();
    assertThat(
            IntStream.range(0, 8)
                .mapToLong(i -> (Long) clients.get(0).ask("INCRBY n" + i + " 0"))
                .sum())
        .isEqualTo(total)
        .isPositive();
  }

  @Test
  void keysOnSeveralNodesAreRefusedWithBothRemedies() {
    Talk talk = talk(proxy());
    String a = keyOn("a");
    String b = keyOn("b");
    assertThat(talk.text("WATCH " + a + " " + b))
        .startsWith("-CROSSSLOT")
        .contains("--together PREFIX", "--cross-node split");
    talk.call("WATCH", a);
    assertThat(exec(talk, "INCR " + b).toString()).startsWith("-CROSSSLOT");
    assertThat(talk.call("EXISTS", b)).isEqualTo(0L);
  }

  @Test
  void aSplitTransactionRunsNowhereIfAnyWatchFails() {
    Proxy proxy = proxy(ProxyOptions::splitAcrossNodes);
    Talk talk = talk(proxy);
    Talk other = talk(proxy);
    List<String> keys = List.of(keyOn("a"), keyOn("b"), keyOn("c"));
    String[] increments = keys.stream().map(key -> "INCR {" + key + "}n").toArray(String[]::new);
    for (String changed : keys) {
      talk.ask("WATCH " + String.join(" ", keys));
      other.call("INCR", changed);
      assertThat(exec(talk, increments)).isNull();
    }
    talk.ask("WATCH " + String.join(" ", keys));
    assertThat(exec(talk, increments)).isEqualTo(List.of(1L, 1L, 1L));
    assertThat(metric(proxy, "watch_connections")).isZero();
  }

  @Test
  void aSplitTransactionSaysWhichCommandsANodeRefusedAndStartsOnlyIfAllAreUp() {
    Talk talk = talk(proxy(ProxyOptions::splitAcrossNodes));
    String a = "INCR " + keyOn("a");
    String b = "INCR " + keyOn("b");
    assertThat(exec(talk, a, "LMOVE " + keyOn("a") + " " + keyOn("b") + " LEFT LEFT").toString())
        .startsWith("-CROSSSLOT");
    servers.get("b").cli("CONFIG", "SET", "maxmemory", "1");
    assertThat(exec(talk, a, b, a).toString()).matches("\\[1, -EXECABORT.*, 2]");
    servers.get("b").process().kill();
    Await.until("the proxy notices", () -> talk.text(b).contains("unreachable"));
    assertThat(exec(talk, a, b).toString()).startsWith("-ERR node 'b'");
    assertThat(talk.ask(a)).isEqualTo(3L);
  }

  private static boolean increment(Talk talk, String key) {
    List<Object> replies = talk.pipeline("WATCH " + key, "GET " + key);
    assertThat(replies.get(0)).isEqualTo("OK");
    long value = replies.get(1) == null ? 0 : Long.parseLong((String) replies.get(1));
    Object reply = exec(talk, "SET " + key + " " + (value + 1));
    assertThat(reply).isIn(null, List.of("OK"));
    return reply != null;
  }

  private static Object exec(Talk talk, String... commands) {
    talk.ask("MULTI");
    talk.pipeline(commands);
    return talk.ask("EXEC");
  }
}
