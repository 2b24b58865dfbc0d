package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.testing.Await;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StressTest extends ProxiedCluster {
  private static final String MEGABYTE = "x".repeat(1 << 20);

  @Test
  void aClientThatDoesNotReadIsPausedAndLaterGetsEveryReply() {
    Proxy proxy = proxy();
    Talk other = talk(proxy);
    other.call("SET", "big", MEGABYTE);
    Talk lazy = talk(proxy);
    lazy.write(Talk.encode("GET", "big").repeat(300));
    Await.until("its replies pile up", () -> metric(proxy, "buffered_bytes") > 16 << 20);
    assertThat(other.ask("STRLEN big")).isEqualTo(1L << 20);
    assertThat(metric(proxy, "buffered_bytes")).isLessThan(40 << 20);
    assertThat(metric(proxy, "commands_total")).isLessThan(100);
    for (int i = 0; i < 300; i++) {
      assertThat(MEGABYTE.equals(lazy.read())).isTrue();
    }
    Await.until("all memory is given back", () -> metric(proxy, "buffered_bytes") == 0);
  }

  @Test
  void whenManyClientsDoNotReadTheGreediestAreDisconnected() {
    Proxy proxy = proxy(options -> options.maxBufferedBytes(32 << 20));
    Talk modest = talk(proxy);
    modest.call("SET", "big", MEGABYTE);
    for (int i = 0; i < 8; i++) {
      talk(proxy).write(Talk.encode("GET", "big").repeat(300));
    }
    Await.until("some are evicted", () -> metric(proxy, "evictions_total") >= 6);
    assertThat(metric(proxy, "buffered_bytes")).isLessThanOrEqualTo(32 << 20);
    assertThat(modest.ask("STRLEN big")).isEqualTo(1L << 20);
  }

  @Test
  void aPipelineThatIsWrittenWholeBeforeAnyReplyIsReadCompletesInOrder() {
    List<String> commands = IntStream.range(0, 100_000).mapToObj(i -> "INCR n" + i % 50).toList();
    assertThat(talk(proxy()).pipeline(commands))
        .isEqualTo(IntStream.range(0, 100_000).mapToObj(i -> (Object) (i / 50 + 1L)).toList());
  }

  @Test
  void aFrozenShardHoldsBackItsWritersAndNobodyElse() {
    Proxy proxy = proxy(options -> options.timeout(Duration.ofSeconds(50)));
    Talk writer = talk(proxy);
    String key = keyOn("a");
    writer.call("SET", key, "");
    servers.get("a").process().freeze();
    CompletableFuture<?> flood =
        CompletableFuture.runAsync(
            () ->
                IntStream.range(0, 100)
                    .forEach(i -> writer.write(Talk.encode("SET", key, MEGABYTE))));
    Await.until("the flood arrives", () -> metric(proxy, "commands_total") > 2);
    Talk other = talk(proxy);
    for (int i = 1; i <= 200; i++) {
      assertThat(other.call("INCR", keyOn("b"))).isEqualTo((long) i);
    }
    assertThat(flood).isNotDone();
    assertThat(metric(proxy, "buffered_bytes")).isLessThan(8 << 20);
    servers.get("a").process().wake();
    IntStream.range(0, 100).forEach(i -> assertThat(writer.read()).isEqualTo("OK"));
    flood.join();
  }

  @Test
  void aWriteThatTimesOutIsReportedAndNeverSentAgain() {
    Talk talk = talk(proxy(options -> options.timeout(Duration.ofSeconds(1))));
    String key = keyOn("a");
    talk.call("SET", key, "0");
    servers.get("a").process().freeze();
    List<Object> replies = talk.pipeline(List.of("INCR " + key, "INCR " + keyOn("b")));
    assertThat(replies.get(0).toString())
        .contains("node 'a'", "did not answer", "may or may not have run");
    assertThat(replies.get(1)).isEqualTo(1L);
    assertThat(talk.text("INCR " + key))
        .as("refused at once, and so not run")
        .startsWith("-ERR")
        .doesNotContain("may");
    servers.get("a").process().wake();
    Await.until("it reconnects", () -> !talk.text("GET " + key).startsWith("-"));
    assertThat(talk.text("GET " + key)).isIn("0", "1");
  }

  @Test
  void aDeadShardFailsOnlyItsOwnKeysAndIsReconnected() {
    Talk talk = talk(proxy());
    String a = keyOn("a");
    String b = keyOn("b");
    talk.call("MSET", a, "1", b, "1");
    servers.get("a").process().kill();
    Await.until("the proxy notices", () -> talk.text("GET " + a).contains("unreachable"));
    assertThat(talk.text("MSET " + b + " 2 " + a + " 2")).contains("node 'a'");
    assertThat(talk.call("GET", b)).isEqualTo("1");
    servers.get("a").process().restart();
    Await.until("it reconnects", () -> "OK".equals(talk.call("SET", a, "3")));
  }

  @Test
  void limitsOnRepliesAndConnectionsAreErrorsThatHarmNobodyElse() {
    Proxy proxy = proxy(options -> options.maxConnections(2));
    Talk talk = talk(proxy);
    talk.call("SETRANGE", "huge", "40000000", "x");
    assertThat(talk.text("GET huge")).contains("larger than the proxy's limit");
    assertThat(talk.call("SET", "large", MEGABYTE.repeat(31))).isEqualTo("OK");
    assertThat(((String) talk.ask("GET large")).length()).isEqualTo(31 << 20);
    assertThat(talk(proxy).ask("PING")).isEqualTo("PONG");
    assertThat(talk(proxy).read()).isEqualTo("-ERR max number of clients reached");
  }

  @Test
  void theLimitOnValuesCanBeRaisedIfThereIsMemoryForIt() {
    Talk talk = talk(proxy(options -> options.maxValueBytes(41 << 20).maxBufferedBytes(110 << 20)));
    assertThat(talk.call("SET", "large", MEGABYTE.repeat(40))).isEqualTo("OK");
    assertThat(((String) talk.ask("GET large")).length()).isEqualTo(40 << 20);
    assertThatThrownBy(
            () -> proxy(options -> options.maxValueBytes(100 << 20).maxBufferedBytes(80 << 20)))
        .hasMessageContaining("-Xmx800m");
  }

  @Test
  void closingAnswersWhatHasBeenReceivedAndTakesNoMore() {
    Proxy proxy = proxy(options -> options.timeout(Duration.ofSeconds(50)));
    Talk talk = talk(proxy);
    String key = keyOn("a");
    talk.call("SET", key, "0");
    servers.get("a").process().freeze();
    talk.write(String.join("", Collections.nCopies(100, Talk.encode("INCR", key))));
    Await.until("they are on their way", () -> metric(proxy, "commands_total") > 1);
    int port = port(proxy);
    CompletableFuture<?> closed = CompletableFuture.runAsync(proxy::close);
    Await.until("it drains", () -> fetch(proxy, "/health").body().equals("draining\n"));
    servers.get("a").process().wake();
    List<Object> replies = new ArrayList<>();
    IntStream.range(0, 100).forEach(i -> replies.add(talk.read()));
    assertThat(replies).hasSize(100).endsWith(100L);
    closed.join();
    assertThatThrownBy(() -> new Talk(port)).isInstanceOf(UncheckedIOException.class);
  }
}
