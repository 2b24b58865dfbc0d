package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ringway.testing.Await;
import dev.ringway.testing.CacheServers;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.ServerProcess;
import dev.ringway.testing.TextClient;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The settings of fixed pools, each beside twemproxy on the same servers. */
class PoolSettingsTest {
  private static final int KEYS = 300;

  private final CacheServers servers = new CacheServers();
  private final RedisServers redis = new RedisServers();

  @AfterEach
  void stop() {
    servers.close();
    redis.close();
  }

  @ParameterizedTest
  @CsvSource({
    "memcached, ketama, twemproxy",
    "memcached, modula, twemproxy-modula",
    "redis, ketama, twemproxy"
  })
  void afterAnEjectionEveryKeyIsWhereTwemproxyPutsIt(
      String scheme, String distribution, String strategy) {
    List<ServerProcess> pool = pool(scheme, 4);
    String settings =
        "distribution: %s\nauto_eject_hosts: true\nserver_failure_limit: 3\nserver_retry_timeout: 600000\n";
    ServerProcess peer = twemproxy(scheme, settings.formatted(distribution), pool);
    ProxyOptions options = patient().ejectFailingNodes(3, Duration.ofMinutes(10));
    try (Proxy proxy = FixedPools.start(strategy, scheme, pool, options);
        TextClient own = new TextClient(FixedPools.port(proxy));
        TextClient other = new TextClient(peer.port())) {
      assertThat(failedWrites(scheme, own) + failedWrites(scheme, other)).isZero();
      pool.get(2).kill();

      // Losing the connection is the first failure, whether or not a request is on it by then.
      assertThat(failedWrites(scheme, other)).isBetween(2L, 3L);
      assertThat(failedWrites(scheme, own)).isBetween(1L, 3L);
      assertThat(failedWrites(scheme, own)).isZero();
      for (int i = 0; i < KEYS; i++) {
        long counted = count(scheme, other, i);
        assertThat(count(scheme, own, i)).isEqualTo(counted + 1);
      }
      assertThat(proxy.statistics().pool()).containsEntry("server_ejects", 1L);
      assertThat(proxy.statistics().servers().get("n2").get("server_ejected_at")).isPositive();
    }
  }

  @Test
  void anEjectedServerGetsItsKeysBackAndTheLastIsNeverEjected() {
    List<ServerProcess> pool = pool("memcached", 2);
    ProxyOptions options = patient().ejectFailingNodes(1, Duration.ofMillis(200));
    try (Proxy proxy = FixedPools.start("twemproxy", "memcached", pool, options);
        TextClient client = new TextClient(FixedPools.port(proxy))) {
      pool.forEach(ServerProcess::kill);
      assertThat(failedWrites("memcached", client)).isEqualTo(KEYS);
      assertThat(proxy.statistics().pool().get("server_ejects")).isPositive();
      pool.forEach(ServerProcess::restart);
      Await.until(
          "both have keys",
          () ->
              failedWrites("memcached", client) == 0
                  && pool.stream()
                      .map(server -> TextClient.whole(server.port(), "stats\r\nquit\r\n"))
                      .noneMatch(stats -> stats.contains("STAT curr_items 0\r")));
    }
  }

  @Test
  void aClusterNeverEjectsOrScatters() {
    Stream.of(patient().ejectFailingNodes(1, Duration.ofSeconds(1)), patient().distributeAtRandom())
        .forEach(
            options ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> Proxy.start("no-such-folder", options))
                    .withMessageContaining("fixed"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"memcached", "redis"})
  void aRandomPoolSpreadsOneKeyEvenlyWhateverTheWeights(String scheme) {
    List<ServerProcess> pool = pool(scheme, 3);
    ServerProcess peer = twemproxy(scheme, "distribution: random\n", pool);
    try (Proxy proxy =
        FixedPools.start("twemproxy", scheme, pool, patient().distributeAtRandom())) {
      List<Integer> ports = List.of(peer.port(), FixedPools.port(proxy));
      for (int key = 0; key < ports.size(); key++) {
        for (ServerProcess server : pool) {
          try (TextClient direct = new TextClient(server.port())) {
            direct.ask(write(scheme, key));
          }
        }
        try (TextClient client = new TextClient(ports.get(key))) {
          for (int i = 0; i < 1200; i++) {
            count(scheme, client, key);
          }
        }
        for (ServerProcess server : pool) {
          try (TextClient direct = new TextClient(server.port())) {
            // Seven standard deviations from 400, and short of the 200 and 600 of the weights.
            assertThat(count(scheme, direct, key)).isBetween(285L, 515L);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"memcached", "redis"})
  void aTimeoutHasTheWordsThatTwemproxyGivesIt(String scheme) {
    List<ServerProcess> pool = pool(scheme, 1);
    ServerProcess peer = twemproxy(scheme, "timeout: 200\n", pool);
    ProxyOptions options = FixedPools.onLoopback().timeout(Duration.ofMillis(200));
    try (Proxy proxy = FixedPools.start("twemproxy", scheme, pool, options);
        TextClient own = new TextClient(FixedPools.port(proxy));
        TextClient other = new TextClient(peer.port())) {
      Await.until("it serves", () -> !isError(own.ask(write(scheme, 0))));
      pool.get(0).freeze();
      String[] theirs = other.ask(write(scheme, 0)).strip().split(" ", 2);
      assertThat(theirs[1]).isEqualTo("Connection timed out");
      assertThat(own.ask(write(scheme, 0))).startsWith(theirs[0] + " ").contains(theirs[1]);
      pool.get(0).kill();
    }
  }

  @Test
  void theKernelIsToldOfBacklogAndKeepAliveAsByTwemproxy() {
    String sockets = Programs.require("ss");
    List<ServerProcess> pool = pool("memcached", 1);
    ServerProcess peer = twemproxy("memcached", "backlog: 77\ntcpkeepalive: true\n", pool);
    try (Proxy proxy =
        FixedPools.start("twemproxy", "memcached", pool, patient().backlog(77).keepAlive())) {
      for (int port : List.of(peer.port(), FixedPools.port(proxy))) {
        try (TextClient client = new TextClient(port)) {
          client.ask("version\r\n");
          List<String> list = List.of(sockets, "-Htano", "sport", "=", ":" + port);
          assertThat(Programs.run(list)).containsPattern("LISTEN +\\d+ +77 ");
          Await.until("its timer shows", () -> Programs.run(list).contains("timer:(keepalive"));
        }
      }
    }
  }

  @Test
  void theLimitOnClientsHoldsWhereTwemproxyIgnoresIt() {
    List<ServerProcess> pool = pool("memcached", 1);
    ServerProcess peer = twemproxy("memcached", "client_connections: 1\n", pool);
    try (Proxy proxy =
            FixedPools.start("twemproxy", "memcached", pool, patient().maxConnections(1));
        TextClient own = new TextClient(FixedPools.port(proxy));
        TextClient other = new TextClient(peer.port())) {
      assertThat(own.ask("get k\r\n")).isEqualTo(other.ask("get k\r\n"));
      assertThat(TextClient.whole(peer.port(), "get k\r\nquit\r\n")).isEqualTo("END\r\n");
      assertThat(TextClient.whole(FixedPools.port(proxy), ""))
          .startsWith("SERVER_ERROR max number");
    }
  }

  private static ProxyOptions patient() {
    return FixedPools.onLoopback().timeout(Duration.ofSeconds(60));
  }

  private List<ServerProcess> pool(String scheme, int size) {
    return Stream.generate(
            () -> scheme.equals("redis") ? redis.start().process() : servers.memcached())
        .limit(size)
        .toList();
  }

  private ServerProcess twemproxy(String scheme, String settings, List<ServerProcess> pool) {
    return servers.twemproxy(
        settings + "redis: " + scheme.equals("redis") + "\n" + CacheServers.servers(pool));
  }

  private static long failedWrites(String scheme, TextClient client) {
    return IntStream.range(0, KEYS).filter(i -> isError(client.ask(write(scheme, i)))).count();
  }

  private static boolean isError(String reply) {
    return reply.startsWith("-") || reply.contains("ERROR");
  }

  private static String write(String scheme, int key) {
    return scheme.equals("redis")
        ? Talk.encode("SET", key + "-k", "0")
        : "set " + key + "-k 0 0 1\r\n0\r\n";
  }

  /** Adds one to a key that has been written, and returns the sum. */
  private static long count(String scheme, TextClient client, int key) {
    String request =
        scheme.equals("redis") ? Talk.encode("INCR", key + "-k") : "incr " + key + "-k 1\r\n";
    return Long.parseLong(client.ask(request).replace(":", "").strip());
  }
}
