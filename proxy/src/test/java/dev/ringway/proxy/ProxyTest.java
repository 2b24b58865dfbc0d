package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Step;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import dev.ringway.testing.Certificates;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProxyTest extends ProxiedCluster {
  @Test
  void commandsOverSeveralNodesAreSplitOrRefused() {
    Talk talk = talk(proxy());
    String a = keyOn("a");
    String b = keyOn("b");
    assertThat(talk.call("MSET", a, "1", b, "2", a, "3")).isEqualTo("OK");
    assertThat(talk.call("MGET", b, "absent", a, b)).isEqualTo(Arrays.asList("2", null, "3", "2"));
    assertThat(servers.get("b").cli("GET", b)).isEqualTo("2");
    assertThat(talk.call("EXISTS", a, b, a)).isEqualTo(3L);
    assertThat(talk.text("RENAME " + a + " " + b)).startsWith("-CROSSSLOT");
    assertThat(talk.text("EVAL return(1) 2 " + a + " " + b)).startsWith("-CROSSSLOT");
    assertThat(talk.pipeline(List.of("MULTI", "INCR " + a, "INCR " + b, "EXEC")).get(3).toString())
        .startsWith("-CROSSSLOT");
    assertThat(talk.call("RENAME", a, "{" + a + "}new")).isEqualTo("OK");
    assertThat(talk.call("DEL", a, b, "{" + a + "}new")).isEqualTo(2L);
    assertThat(talk.text("MSET x 1 y")).contains("wrong number of arguments");
  }

  @Test
  void whatIsNotSupportedIsNamedAndTheConnectionGoesOn() {
    Talk talk = talk(proxy());
    for (String line :
        List.of(
            "MONITOR",
            "WAIT 1 0",
            "MOVE k 1",
            "MIGRATE h 1 k 0 1",
            "CLIENT TRACKING ON",
            "SELECT 1",
            "SORT k BY w*",
            "COPY {a}1 {a}2 DB 1",
            "SCRIPT DEBUG YES",
            "MEMORY STATS")) {
      assertThat(talk.text(line))
          .startsWith("-ERR")
          .contains(line.split(" ", -1)[0], "not support");
    }
    assertThat(talk.call("x\r\n+OK").toString()).startsWith("-ERR unknown command 'x  +OK'");
    assertThat(talk.text("HELLO 4")).startsWith("-NOPROTO");
    assertThat(talk.text("HELLO 2 SETNAME me")).contains("proto, 2");
    assertThat(talk.ask("CLIENT GETNAME")).isEqualTo("me");
    assertThat(talk.pipeline(List.of("MULTI", "SET k v", "NOPE", "EXEC", "GET k")).subList(3, 5))
        .containsExactly("-EXECABORT Transaction discarded because of previous errors.", null);
  }

  @Test
  void theReservedKeyIsHiddenAndProtected() {
    Talk talk = talk(proxy());
    for (String line :
        List.of(
            "DEL %",
            "DEL k %",
            "HGETALL %",
            "MSET k 1 % 2",
            "RENAME k %",
            "SORT k STORE %",
            "EVAL x 1 %",
            "OBJECT ENCODING %")) {
      assertThat(talk.text(line.replace("%", "__ringway__"))).contains("reserved");
    }
    talk.ask("SET __ringway__2 mine");
    assertThat(talk.ask("DBSIZE")).isEqualTo(1L);
    assertThat(scan(talk, () -> {})).containsExactly("__ringway__2");
  }

  @Test
  void inlineCommandsAreAnsweredEvenAfterTheClientHasClosedItsSide() throws IOException {
    Talk talk = talk(proxy());
    talk.write("\r\nSET k \"a b\\x41\"\r\nget k\nPING\r\n");
    talk.write("SETRANGE large 20000000 x\nGET large\n");
    talk.socket.shutdownOutput();
    Await.pause(Duration.ofMillis(300));
    assertThat(List.of(talk.read(), talk.read(), talk.read()))
        .containsExactly("OK", "a bA", "PONG");
    assertThat(talk.read()).isEqualTo(20_000_001L);
    assertThat(((String) talk.read()).length()).isEqualTo(20_000_001);
    assertThatThrownBy(talk::read).hasMessageContaining("end of stream");
  }

  @Test
  void aProtocolErrorOrQuitEndsTheConnectionAfterTheEarlierReplies() {
    Proxy proxy = proxy();
    for (String ending :
        List.of("*1\r\n$99999999\r\n", "*9999999\r\n", "QUIT\r\n", "POST / HTTP/1.1\r\n")) {
      Talk talk = talk(proxy);
      talk.write("SET k 1\r\n" + ending + "SET k 2\r\n");
      assertThat(talk.read()).isEqualTo("OK");
      assertThat(talk.read().toString())
          .startsWith(ending.startsWith("Q") ? "OK" : "-ERR Protocol error");
      assertThatThrownBy(talk::read).hasMessageContaining("end of stream");
      assertThat(talk(proxy).ask("GET k")).isEqualTo("1");
    }
  }

  @Test
  void aScanMissesNoKeyThoughNodesComeAndGoUnderIt() {
    Talk talk = talk(proxy());
    List<String> keys = IntStream.range(0, 2000).mapToObj(i -> "key:" + i).toList();
    talk.pipeline(keys.stream().map(key -> "SET " + key + " v").toList());
    Node d = node("d");
    CompletableFuture<?> change =
        CompletableFuture.runAsync(
            () -> {
              store.change(p -> p.with(d), ChangeOptions.defaults().withRate(500));
              store.remove("a");
            });
    do {
      assertThat(scan(talk, () -> Await.pause(Duration.ofMillis(1))))
          .containsAll(keys)
          .hasSize(2000);
    } while (!change.isDone());
    change.join();
    assertThat(talk.ask("DBSIZE")).isEqualTo(2000L);
  }

  @Test
  void aLoadedScriptAlsoRunsOnANodeAddedLater() {
    Talk talk = talk(proxy());
    String sha = (String) talk.call("SCRIPT", "LOAD", "return redis.call('INCR', KEYS[1])");
    assertThat(servers.get("c").cli("SCRIPT", "EXISTS", sha)).isEqualTo("1");
    store.add(node("d"));
    assertThat(talk.call("EVALSHA", sha, "1", keyOn("d"))).isEqualTo(1L);
    assertThat(talk.call("SCRIPT", "EXISTS", sha, "0".repeat(40))).isEqualTo(List.of(1L, 0L));
    talk.ask("SCRIPT FLUSH");
    assertThat(talk.text("EVALSHA " + sha + " 1 k")).startsWith("-NOSCRIPT");
  }

  @Test
  void keysThatShareANodeOnlyAfterARunningChangeAreRefused() {
    Talk talk = talk(proxy());
    talk.pipeline(IntStream.range(0, 300).mapToObj(i -> "SET k" + i + " v").toList());
    Placement before = store.placement();
    Placement after = before.without("c");
    String staying = keyOn("a");
    String arriving =
        IntStream.range(0, 300)
            .mapToObj(i -> "k" + i)
            .filter(k -> before.locate(k).name().equals("c") && after.locate(k).name().equals("a"))
            .findFirst()
            .orElseThrow();
    CompletableFuture<?> change =
        CompletableFuture.runAsync(
            () -> store.change(p -> after, ChangeOptions.defaults().withRate(1)));
    Await.until(
        "keys move", () -> store.status().change().filter(c -> c.step() == Step.MOVE).isPresent());
    assertThat(talk.text("RENAME " + staying + " " + arriving)).startsWith("-CROSSSLOT");
    assertThat(talk.call("RENAME", arriving, "{" + arriving + "}2")).isEqualTo("OK");
    store.abort();
    assertThatThrownBy(change::join).hasMessageContaining("taken the change over");
    assertThat(servers.get("c").cli("GET", "{" + arriving + "}2")).isEqualTo("v");
  }

  @Test
  void aPasswordIsNeededFirstAndBeforeThatOnlySmallRequestsAreRead() {
    Proxy proxy = proxy(options -> options.password("hunter2"));
    Talk talk = talk(proxy);
    assertThat(talk.pipeline(List.of("GET k", "HELLO 2", "AUTH wrong", "AUTH other hunter2")))
        .map(reply -> reply.toString().split(" ", -1)[0])
        .containsExactly("-NOAUTH", "-NOAUTH", "-WRONGPASS", "-WRONGPASS");
    assertThat(talk.pipeline(List.of("AUTH hunter2", "SET k " + "v".repeat(20_000))))
        .containsOnly("OK");
    assertThat(talk(proxy).text("HELLO 2 AUTH default hunter2 SETNAME n")).contains("standalone");
    assertThat(talk(proxy).text("AUTH " + "x".repeat(20_000))).startsWith("-ERR Protocol error");
  }

  @Test
  void listeningBeyondLoopbackWithoutAPasswordMustBeAskedFor() {
    Placement placement = store.placement();
    ProxyOptions everywhere = ProxyOptions.listeningOn(new InetSocketAddress(0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Proxy.check(placement, everywhere))
        .withMessageContaining("no password");
    Proxy.check(placement, everywhere.allowNoPassword());
    Proxy.check(placement, ProxyOptions.listeningOn(new InetSocketAddress(0)).password("p"));
    try (Store embedded =
        Store.create(temp.resolve("embedded").toString(), List.of(Node.of("a")))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Proxy.check(embedded.placement(), everywhere))
          .withMessageContaining("Redis shards");
    }
  }

  @Test
  void tlsAndPasswordsWorkTowardClientsAndShards() {
    Certificates tls = Certificates.create(temp, "test");
    int tlsPort = ServerProcess.freePort();
    started.adopt(tls.startRedis(tlsPort));
    RedisServer guarded = started.start("--requirepass", "hunter2");
    store.add(
        Node.of("tls").withAddress(tls.address(tlsPort)),
        Node.of("guarded").withAddress(guarded.address().replace("//", "//:hunter2@") + "/2"));
    Proxy proxy = proxy(options -> options.tls(tls.cert(), tls.key()));
    assertThat(
            Programs.run(
                List.of(
                    Programs.require("redis-cli"),
                    "-h",
                    "127.0.0.1",
                    "-p",
                    "" + port(proxy),
                    "--tls",
                    "--cacert",
                    tls.cert().toString(),
                    "MSET",
                    keyOn("tls"),
                    "1",
                    keyOn("guarded"),
                    "2")))
        .isEqualTo("OK\n");
    assertThat(store.get(keyOn("tls"))).contains(new byte[] {'1'});
    assertThat(store.get(keyOn("guarded"))).contains(new byte[] {'2'});
  }

  @Test
  void aFixedPlacementIsServedOverUnixSocketsAndLeavesNoMark() throws IOException {
    Path shardSocket = temp.resolve("shard.sock");
    RedisServer shard = started.start("--unixsocket", shardSocket.toString());
    Placement pool =
        Strategy.named("twemproxy")
            .place(List.of(Node.of("s").withAddress("redis+unix://" + shardSocket)));
    Path file = Files.writeString(temp.resolve("precious"), "data");
    assertThatThrownBy(
            () -> Proxy.start(pool, ProxyOptions.listeningOn(UnixDomainSocketAddress.of(file))))
        .hasMessageContaining("in use");
    assertThat(file).hasContent("data");
    Path socket = temp.resolve("proxy.sock");
    closing(Proxy.start(pool, ProxyOptions.listeningOn(UnixDomainSocketAddress.of(socket))));
    assertThat(
            Programs.run(
                List.of(Programs.require("redis-cli"), "-s", socket.toString(), "SET", "k", "v")))
        .isEqualTo("OK\n");
    assertThat(shard.cli("KEYS", "*")).isEqualTo("k");
  }

  @Test
  void metricsCountWhatHappened() {
    Proxy proxy = proxy();
    talk(proxy).pipeline(List.of("SET k v", "GET k", "NOPE"));
    assertThat(metric(proxy, "commands_total")).isEqualTo(3);
    assertThat(metric(proxy, "errors_total")).isEqualTo(1);
    assertThat(metric(proxy, "clients")).isEqualTo(1);
    assertThat(metric(proxy, "shard_latency_seconds_count")).isPositive();
    Await.until(
        "all shards are up", () -> fetch(proxy, "/health").body().equals("3 of 3 shards up\n"));
    servers.values().forEach(server -> server.process().kill());
    Await.until("it is unhealthy", () -> fetch(proxy, "/health").statusCode() == 503);
    assertThat(metric(proxy, "shard_up{node=\"a\"}")).isZero();
  }

  private static Set<String> scan(Talk talk, Runnable betweenPages) {
    Set<String> keys = new HashSet<>();
    String cursor = "0";
    do {
      List<?> page = (List<?>) talk.call("SCAN", cursor, "COUNT", "50");
      ((List<?>) page.get(1)).forEach(key -> keys.add((String) key));
      cursor = (String) page.get(0);
      betweenPages.run();
    } while (!cursor.equals("0"));
    return keys;
  }
}
