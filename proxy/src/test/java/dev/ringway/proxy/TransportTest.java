package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.proxy.net.Transport;
import dev.ringway.testing.Await;
import dev.ringway.testing.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What transports do differently: pausing, half-closing and closing. Each one here is tried. */
class TransportTest extends ProxiedCluster {
  private final String usual = System.getProperty(Transport.PROPERTY, "");
  private final ExecutorService threads = Executors.newCachedThreadPool();

  static Stream<Transport> transports() {
    return Stream.of(Transport.values()).filter(Transport::available);
  }

  @AfterEach
  void restore() {
    System.setProperty(Transport.PROPERTY, usual);
    threads.shutdownNow();
  }

  @ParameterizedTest
  @MethodSource("transports")
  void clientsThatArePausedAgainAndAgainAndThenHalfCloseGetEveryReply(Transport transport) {
    Proxy proxy = proxy(transport);
    assertThat(talk(proxy).text("INFO server")).contains("multiplexing_api:" + transport + "\r");
    IntStream.range(0, 24)
        .mapToObj(
            seed -> {
              Talk talk = talk(proxy);
              return CompletableFuture.runAsync(() -> converse(talk, seed), threads);
            })
        .toList()
        .forEach(CompletableFuture::join);
    Await.until("all have left", () -> metric(proxy, "clients") == 1);
    assertThat(metric(proxy, "client_failures_total")).isZero();
  }

  @ParameterizedTest
  @MethodSource("transports")
  void whatAPausedClientSentBeforeItClosedIsRun(Transport transport) {
    Proxy proxy = proxy(transport);
    String key = keyOn("a");
    talk(proxy).call("SET", key, "0");
    servers.get("a").process().freeze();
    for (int client = 0; client < 20; client++) {
      try (Talk talk = new Talk(port(proxy))) {
        talk.send("CLIENT REPLY OFF");
        for (int piece = 0; piece < 20; piece++) {
          talk.write(Talk.encode("INCR", key).repeat(100));
        }
      }
    }
    servers.get("a").process().wake();
    Await.until("all have left", () -> metric(proxy, "clients") == 1);
    assertThat(servers.get("a").cli("GET", key)).isEqualTo("40000");
  }

  @ParameterizedTest
  @MethodSource("transports")
  void manyClientsThatFloodAFrozenShardArePausedAndNotDisconnected(Transport transport) {
    Proxy proxy = proxy(transport);
    String key = keyOn("a");
    talk(proxy).call("SET", key, "");
    servers.get("a").process().freeze();
    String flood = Talk.encode("SET", key, "x".repeat(2_000)).repeat(500);
    List<Talk> clients = Stream.generate(() -> talk(proxy)).limit(100).toList();
    clients.forEach(talk -> threads.execute(() -> talk.write(flood)));
    Await.until("the flood arrives", () -> metric(proxy, "commands_total") > 500);
    Talk other = talk(proxy);
    IntStream.range(0, 200).forEach(i -> other.call("INCR", keyOn("b")));
    assertThat(metric(proxy, "buffered_bytes")).isLessThan(100 * (128 << 10));
    servers.get("a").process().wake();
    clients.forEach(talk -> assertThat(Stream.generate(talk::read).limit(500)).containsOnly("OK"));
  }

  @ParameterizedTest
  @MethodSource("transports")
  void messagesThatOutgrowTheBuffersTogetherReachEveryoneWholeAndInOrder(Transport transport) {
    Proxy proxy = proxy(transport);
    List<Talk> crowd = Stream.generate(() -> talk(proxy)).limit(400).toList();
    crowd.forEach(talk -> talk.ask("SUBSCRIBE news"));
    Talk publisher = talk(proxy);
    for (int round = 0; round < 2; round++) {
      List<String> messages = Stream.of("a", "b", "c", "d").map(m -> m.repeat(30_000)).toList();
      publisher.pipeline(messages.stream().map(message -> "PUBLISH news " + message).toList());
      for (Talk talk : crowd) {
        messages.forEach(sent -> assertThat(sent.equals(((List<?>) talk.read()).get(2))).isTrue());
      }
    }
    Talk last = crowd.get(crowd.size() - 1);
    publisher.pipeline(Collections.nCopies(4, "PUBLISH news " + "e".repeat(30_000)));
    last.send("UNSUBSCRIBE");
    assertThat(Stream.generate(() -> ((List<?>) last.read()).get(0).toString()).limit(5))
        .containsExactly("message", "message", "message", "message", "unsubscribe");
  }

  @ParameterizedTest
  @MethodSource("transports")
  void aMessageThatNoSocketTakesWholeHoldsUpNobody(Transport transport) {
    Proxy proxy = proxy(transport);
    List<Talk> lazy = Stream.generate(() -> talk(proxy)).limit(3).toList();
    lazy.forEach(talk -> talk.ask("SUBSCRIBE news"));
    String message = "0123456".repeat(1 << 20);
    Talk publisher = talk(proxy);
    assertThat(publisher.call("PUBLISH", "news", message)).isEqualTo(3L);
    Await.until("it waits for them", () -> metric(proxy, "buffered_bytes") > 2 * message.length());
    assertThat(publisher.call("PUBLISH", "news", "next")).isEqualTo(3L);
    for (Talk talk : lazy) {
      assertThat(message.equals(((List<?>) talk.read()).get(2))).isTrue();
      assertThat(talk.read()).isEqualTo(List.of("message", "news", "next"));
    }
  }

  @ParameterizedTest
  @MethodSource("transports")
  void aLargeReplyReachesAClientThatHasHalfClosed(Transport transport) throws IOException {
    Talk talk = talk(proxy(transport));
    talk.ask("SETRANGE large 9999999 x");
    talk.send("GET large");
    talk.socket.shutdownOutput();
    assertThat(((String) talk.read()).length()).isEqualTo(10_000_000);
    assertThatThrownBy(talk::read).hasMessageContaining("end of stream");
  }

  @ParameterizedTest
  @MethodSource("transports")
  void aPortIsFreeAsSoonAsItsProxyHasClosed(Transport transport) {
    SocketAddress address = ANY_PORT;
    for (int round = 1; round <= 5; round++) {
      try (Proxy proxy = proxy(transport, address);
          Talk talk = new Talk(port(proxy))) {
        assertThat(talk.ask("INCR rounds")).isEqualTo((long) round);
        address = proxy.address();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("transports")
  void aUnixSocketIsServedAndReached(Transport transport) {
    Path socket = temp.resolve("socket");
    closing(proxy(transport, UnixDomainSocketAddress.of(socket)));
    String value = "x".repeat(1 << 20);
    Talk outer = talk(fixed("redis+unix://" + socket));
    assertThat(outer.call("SET", "k", value)).isEqualTo("OK");
    assertThat(value.equals(outer.call("GET", "k"))).isTrue();
    assertThat(Programs.run(List.of("redis-cli", "-s", socket.toString(), "STRLEN", "k")))
        .isEqualToIgnoringWhitespace("1048576");
  }

  @ParameterizedTest
  @MethodSource("transports")
  void aClientOfAUnixSocketCausesNoWarning(Transport transport) {
    Logger netty = Logger.getLogger("io.netty.bootstrap.ServerBootstrap");
    List<String> warnings = new CopyOnWriteArrayList<>();
    netty.setFilter(entry -> warnings.add(entry.getMessage()));
    try {
      Path socket = temp.resolve("socket");
      closing(proxy(transport, UnixDomainSocketAddress.of(socket)));
      assertThat(Programs.run(List.of("redis-cli", "-s", "" + socket, "PING"))).contains("PONG");
    } finally {
      netty.setFilter(null);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void anUnknownTransportIsRefused() {
    System.setProperty(Transport.PROPERTY, "kqueue");
    assertThatThrownBy(this::proxy)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("ringway.proxy.transport must be one of [io_uring, epoll, nio]");
  }

  /** Each RESET and each long pipeline pauses the client, at places that the seed chooses. */
  private void converse(Talk talk, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder requests = new StringBuilder();
    List<Object> expected = new ArrayList<>();
    long length = 0;
    for (int i = 0; i < 3_000; i++) {
      if (random.nextInt(100) == 0) {
        requests.append(Talk.encode("RESET"));
        expected.add("RESET");
      } else {
        int size = random.nextInt(200) == 0 ? random.nextInt(100_000) : random.nextInt(20);
        requests.append(Talk.encode("APPEND", "log" + seed, "x".repeat(size)));
        length += size;
        expected.add(length);
      }
    }
    CompletableFuture<?> sent =
        CompletableFuture.runAsync(() -> sendInPieces(talk, requests, random), threads);
    assertThat(Stream.generate(talk::read).limit(expected.size()).toList()).isEqualTo(expected);
    assertThatThrownBy(talk::read).hasMessageContaining("end of stream");
    sent.join();
  }

  private static void sendInPieces(Talk talk, StringBuilder requests, SplittableRandom random) {
    for (int at = 0; at < requests.length(); ) {
      int end = Math.min(requests.length(), at + 1 + random.nextInt(1 << random.nextInt(17)));
      talk.write(requests.substring(at, end));
      at = end;
    }
    try {
      talk.socket.shutdownOutput();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Proxy proxy(Transport transport) {
    return closing(proxy(transport, ANY_PORT));
  }

  private Proxy proxy(Transport transport, SocketAddress address) {
    System.setProperty(Transport.PROPERTY, transport.toString());
    return Proxy.start(
        temp.resolve("cluster").toString(),
        ProxyOptions.listeningOn(address)
            .metrics(ANY_PORT)
            .timeout(Duration.ofSeconds(50))
            .maxBufferedBytes(32 << 20));
  }
}
