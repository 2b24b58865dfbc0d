package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.testing.Await;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MetricsTest extends ProxiedCluster {
  @Test
  void eachNodeAndEachCommandIsCounted() {
    Proxy proxy = proxy(options -> options.timeout(Duration.ofSeconds(1)));
    Talk talk = talk(proxy);
    String key = keyOn("a");
    talk.call("SET", key, "x".repeat(10_000));
    talk.pipeline(Collections.nCopies(100, "GET " + key));
    Await.until(
        "they are counted",
        () -> metric(proxy, "node_response_bytes_total{node=\"a\"}") > 1_000_000);
    assertThat(metric(proxy, "calls_total{command=\"get\"}")).isEqualTo(100);
    assertThat(metric(proxy, "node_requests_total{node=\"a\"}")).isBetween(101.0, 110.0);
    assertThat(metric(proxy, "node_requests_total{node=\"b\"}")).isLessThan(10);
    assertThat(metric(proxy, "node_latency_seconds_count{node=\"a\"}")).isPositive();
    servers.get("a").process().freeze();
    talk.send("GET " + key);
    Await.until("it times out", () -> metric(proxy, "node_timeouts_total{node=\"a\"}") > 0);
    servers.get("a").process().wake();
    Await.until("none waits", () -> metric(proxy, "node_queue{node=\"a\"}") == 0);
  }

  @Test
  void aChangeShowsItsPhaseAndItsCopiesAndANodeThatLeftIsForgotten() {
    Proxy proxy = proxy();
    talk(proxy).pipeline(IntStream.range(0, 400).mapToObj(i -> "SET k" + i + " v").toList());
    CompletableFuture<?> change = startCopyingTo(node("d"), 5);
    Await.until(
        "it shows",
        () ->
            fetch(proxy, "/metrics")
                .body()
                .matches(
                    "(?s).*change_phase\\{phase=\"copy\"} 1.*node_keys\\{node=\"d\"} [1-9].*"));
    store.abort();
    assertThatThrownBy(change::join).hasMessageContaining("taken the change over");
    Await.until(
        "it is gone",
        () -> !fetch(proxy, "/metrics").body().matches("(?s).*(node=\"d\"|change_phase\\{).*"));
  }

  @Test
  void hotKeysAreFoundAmongManyAndToldOnlyToClientsThatHaveLoggedIn() {
    Proxy proxy = proxy(options -> options.password("hunter2"));
    Talk talk = talk(proxy);
    assertThat(talk.text("RINGWAY HOTKEYS")).startsWith("-NOAUTH");
    talk.ask("AUTH hunter2");
    for (int round = 0; round < 40; round++) {
      int first = 1000 * round;
      talk.pipeline(
          IntStream.range(first, first + 1000)
              .mapToObj(i -> "GET " + (i % 10 < 5 ? "hottest" : i % 10 < 7 ? "warm" : "cold" + i))
              .toList());
      Await.pause(Duration.ofMillis(25));
    }
    List<?> top = (List<?>) talk.ask("RINGWAY HOTKEYS 2");
    List<?> hottest = (List<?>) top.get(0);
    assertThat(hottest.subList(0, 2))
        .isEqualTo(List.of("hottest", store.placement().locate("hottest").name()));
    assertThat(Double.parseDouble((String) hottest.get(3))).isBetween(0.35, 0.65);
    assertThat(((List<?>) top.get(1)).get(0)).isEqualTo("warm");
    assertThat(fetch(proxy, "/metrics").body()).doesNotContain("hottest");
  }

  @Test
  void theSlowLogsOfAllNodesAreOne() {
    Talk talk = talk(proxy());
    talk.ask("DBSIZE");
    servers
        .values()
        .forEach(server -> server.cli("CONFIG", "SET", "slowlog-log-slower-than", "1000"));
    for (String node : List.of("a", "b")) {
      talk.call("EVAL", "for i = 1, 3000000 do end", "1", keyOn(node));
    }
    assertThat((List<?>) talk.ask("SLOWLOG GET -1"))
        .filteredOn(entry -> entry.toString().contains("3000000"))
        .map(entry -> (Object) ((List<?>) entry).get(5))
        .containsExactlyInAnyOrder("a", "b");
    assertThat((List<?>) talk.ask("SLOWLOG GET 1")).hasSize(1);
    servers
        .values()
        .forEach(server -> server.cli("CONFIG", "SET", "slowlog-log-slower-than", "-1"));
    assertThat((Long) talk.ask("SLOWLOG LEN")).isGreaterThanOrEqualTo(2);
    assertThat(talk.pipeline("SLOWLOG RESET", "SLOWLOG LEN")).containsExactly("OK", 0L);
  }
}
