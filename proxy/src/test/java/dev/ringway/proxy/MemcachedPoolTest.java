package dev.ringway.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ringway.testing.CacheServers;
import dev.ringway.testing.Programs;
import dev.ringway.testing.ServerProcess;
import dev.ringway.testing.TextClient;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.rubyeye.xmemcached.XMemcachedClient;
import net.spy.memcached.CASResponse;
import net.spy.memcached.MemcachedClient;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MemcachedPoolTest {
  private static final String LAST = "set last 0 0 4\r\nLAST\r\nget last\r\n";
  private static final String ENDING = "LAST\r\nEND\r\n";
  private static final List<String> KEYS = IntStream.range(0, 300).mapToObj(i -> i + "-k").toList();

  private final CacheServers servers = new CacheServers();
  private List<ServerProcess> pool;
  private Proxy proxy;
  private int port;

  @BeforeEach
  void startPool() {
    pool = threeServers();
    proxy = start(FixedPools.onLoopback().timeout(Duration.ofSeconds(60)));
    port = FixedPools.port(proxy);
  }

  @AfterEach
  void stop() {
    if (proxy != null) {
      proxy.close();
    }
    servers.close();
  }

  @Test
  void randomPipelinesGetTwemproxysRepliesAndLeaveEachKeyOnTheSameServer() {
    List<ServerProcess> theirs = threeServers();
    ServerProcess peer = servers.twemproxy(CacheServers.servers(theirs));
    Random random = new Random(1);
    try (TextClient own = new TextClient(port);
        TextClient other = new TextClient(peer.port())) {
      for (int round = 0; round < 40; round++) {
        String batch = batch(() -> classic(random));
        assertThat(own.ask(batch, ENDING)).isEqualTo(other.ask(batch, ENDING));
        // After a miss, twemproxy gives a server's later items too early.
        String many = "gets " + someKeys(random) + "\r\n" + LAST;
        assertThat(own.ask(many, ENDING).lines().sorted().toList())
            .isEqualTo(other.ask(many, ENDING).lines().sorted().toList());
      }
    }
    String all = "gets " + String.join(" ", KEYS) + "\r\nquit\r\n";
    for (int i = 0; i < pool.size(); i++) {
      assertThat(TextClient.whole(pool.get(i).port(), all))
          .contains("VALUE")
          .isEqualTo(TextClient.whole(theirs.get(i).port(), all));
    }
  }

  @Test
  void metaCommandsAndWhatElseTwemproxyLacksGetTheRepliesOfOneMemcached() {
    Random random = new Random(2);
    try (TextClient own = new TextClient(port);
        TextClient other = new TextClient(servers.memcached().port())) {
      for (int round = 0; round < 40; round++) {
        String batch = batch(() -> modern(random));
        assertThat(own.ask(batch, ENDING)).isEqualTo(other.ask(batch, ENDING));
      }
    }
  }

  @Test
  void aBadRequestGetsOneErrorAndItsValueIsNeverRunAsACommand() {
    String value = "\r\nflush_all\r\n";
    List<String> bad =
        List.of(
            "set " + "k".repeat(251) + " 0 0 9" + value,
            "set k x 0 9" + value,
            "set k 0 x 9" + value,
            "set k 0 0 9 noreply x" + value,
            "set k\0x 0 0 9" + value,
            "set k 0 0 9" + " ".repeat(3000) + value,
            "cas k 0 0 9 18446744073709551616" + value,
            "ms k 9" + " c".repeat(18) + value,
            "ms k 9" + " c".repeat(16) + value,
            "ms k 9 Z" + value,
            "ms k 9 Tx q" + value,
            "ms !! 9 b" + value,
            "get a " + "k".repeat(251) + "\r\n",
            "gat x a b\r\n",
            "incr k x\r\n",
            "delete k 5\r\n",
            "flush_all\r\n",
            "stats\r\n",
            "nonsense\r\n",
            "\r\n");
    try (TextClient client = new TextClient(port)) {
      KEYS.forEach(key -> client.ask("set " + key + " 0 0 1\r\nx\r\n"));
      for (String request : bad) {
        assertThat(client.ask(request + LAST, ENDING))
            .as(request)
            .matches("\\w*ERROR.*\r\nSTORED\r\nVALUE last 0 4\r\n" + ENDING);
      }
      String silent =
          "delete k noreply noreply\r\nincr k 1 noreply noreply\r\nflush_all noreply\r\n";
      assertThat(client.ask(silent + "mn\r\n")).isEqualTo("MN\r\n");
      assertThat(client.ask("get " + String.join(" ", KEYS) + "\r\n", "END\r\n").lines())
          .hasSize(2 * KEYS.size() + 1);
    }
  }

  @Test
  void aRequestWhoseEndCannotBeFoundEndsTheConnectionWithItsReason() {
    Map.of(
            "set k 0 0 x\r\n", "format",
            "set k 0 0 1\r\nxyz\r\n", "chunk",
            "set k 0 0 9999999999\r\n", "larger",
            "\u0080\0\0\0", "binary")
        .forEach(
            (request, reason) ->
                assertThat(TextClient.whole(port, "get k\r\n" + request))
                    .matches("END\r\nCLIENT_ERROR .*" + reason + ".*\r\n"));
  }

  @Test
  void largeValuesPassAndOneThatTheServerRefusesSpoilsNothing() {
    String large = "END\r\n".repeat(180_000);
    try (TextClient client = new TextClient(port)) {
      for (String key : KEYS.subList(0, 4)) {
        assertThat(client.ask(store("set " + key + " 0 0", large, ""))).isEqualTo("STORED\r\n");
      }
      assertThat(client.ask(store("set big 0 0", large + large, ""))).contains("too large");
      String items =
          Stream.of("3-k", "0-k", "2-k", "1-k")
              .map(key -> store("VALUE " + key + " 0", large, ""))
              .collect(joining());
      String reply = client.ask("get 3-k big 0-k 2-k 1-k\r\nmn\r\n", "MN\r\n");
      assertThat(reply.equals(items + "END\r\nMN\r\n")).isTrue();
    }
  }

  @Test
  void aDeadServerFailsItsKeysAloneAndASilentRequestStaysSilent() {
    pool.get(1).kill();
    try (TextClient client = new TextClient(port)) {
      List<String> replies = KEYS.stream().map(k -> client.ask("delete " + k + "\r\n")).toList();
      assertThat(replies).contains("NOT_FOUND\r\n").anyMatch(r -> r.contains("node 'n1'"));
      assertThat(client.ask("get " + String.join(" ", KEYS) + "\r\n")).startsWith("SERVER_ERROR");
      String silent = KEYS.stream().map(k -> "delete " + k + " noreply\r\n").collect(joining());
      assertThat(client.ask(silent + "mn\r\n")).isEqualTo("MN\r\n");
    }
  }

  @Test
  void aPasswordIsRefusedSinceNoClientCouldGiveIt() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> start(FixedPools.onLoopback().password("secret")))
        .withMessageContaining("no password");
  }

  @Test
  void spymemcachedWorks() throws Exception {
    MemcachedClient client = new MemcachedClient((InetSocketAddress) proxy.address());
    try {
      KEYS.forEach(
          key -> assertThat(client.set(key, 0, key)).succeedsWithin(Duration.ofMinutes(1)));
      assertThat(client.asyncGetBulk(KEYS).get()).hasSize(KEYS.size()).containsEntry("7-k", "7-k");
      long version = client.asyncGets("7-k").get().getCas();
      assertThat(client.asyncCAS("7-k", version, "41").get()).isEqualTo(CASResponse.OK);
      assertThat(client.asyncCAS("7-k", version, "0").get()).isEqualTo(CASResponse.EXISTS);
      assertThat(client.asyncIncr("7-k", 1).get()).isEqualTo(42);
      assertThat(client.delete("7-k").get()).isTrue();
    } finally {
      client.shutdown();
    }
  }

  @Test
  void xmemcachedWorks() throws Exception {
    XMemcachedClient client = new XMemcachedClient("127.0.0.1", port);
    try {
      client.setOpTimeout(60_000);
      for (String key : KEYS) {
        client.setWithNoReply(key, 0, key);
      }
      assertThat(client.<String>get(KEYS)).hasSize(KEYS.size()).containsEntry("7-k", "7-k");
      assertThat(client.cas("7-k", 0, "41", client.gets("7-k").getCas())).isTrue();
      assertThat(client.incr("7-k", 1)).isEqualTo(42);
      assertThat(client.touch("7-k", 100)).isTrue();
      assertThat(client.delete("7-k")).isTrue();
    } finally {
      client.shutdown();
    }
  }

  @Test
  void pymemcacheWorks() {
    String script =
        """
        import sys
        try:
            from pymemcache.client.base import Client
        except ImportError:
            print("missing")
            sys.exit()
        cache = Client(("127.0.0.1", int(sys.argv[1])))
        items = {f"{i}-k": b"%d" % i for i in range(300)}
        cache.set_many(items)
        value, version = cache.gets("7-k")
        print(cache.get_many(list(items)) == items, cache.cas("7-k", b"41", version),
              cache.incr("7-k", 1), cache.delete_many(list(items)), cache.get("7-k"))
        """;
    // Debian's own Python, which is the one that sees its packages.
    if (!Files.isExecutable(Path.of("/usr/bin/python3"))) {
      throw Programs.missing("python3");
    }
    String said = Programs.run(List.of("/usr/bin/python3", "-c", script, "" + port));
    if (said.equals("missing\n")) {
      throw Programs.missing("python3-pymemcache");
    }
    assertThat(said).isEqualTo("True True 42 True None\n");
  }

  private Proxy start(ProxyOptions options) {
    return FixedPools.start("twemproxy", "memcached", pool, options);
  }

  private List<ServerProcess> threeServers() {
    return Stream.generate(servers::memcached).limit(3).toList();
  }

  private static String batch(Supplier<String> requests) {
    return Stream.generate(requests).limit(60).collect(joining()) + LAST;
  }

  private static String classic(Random random) {
    String key = pick(random, KEYS);
    String silent = random.nextInt(4) == 0 ? " noreply" : "";
    return switch (random.nextInt(9)) {
      case 0, 1, 2 -> {
        String verb = pick(random, List.of("set", "set", "add", "replace", "append", "prepend"));
        yield store(verb + " " + key + " " + random.nextInt(99) + " 0", value(random), silent);
      }
      case 3 -> store("cas " + key + " 0 0", value(random), " " + random.nextInt(300) + silent);
      case 4 -> "delete " + key + silent + "\r\n";
      case 5 -> pick(random, List.of("incr ", "decr ", "touch ")) + key + " 900" + silent + "\r\n";
      case 6 -> pick(random, List.of("version\r\n", "get " + key + "\r\n"));
      default -> pick(random, List.of("get ", "gets ")) + key + "\r\n";
    };
  }

  private static String modern(Random random) {
    String plain = pick(random, KEYS.subList(0, 40));
    boolean encoded = random.nextInt(3) == 0;
    String key = encoded ? Base64.getEncoder().encodeToString(plain.getBytes(UTF_8)) : plain;
    List<String> flags = new ArrayList<>(encoded ? List.of(" b") : List.of());
    Stream.of(" q", " k", " O7").filter(flag -> random.nextBoolean()).forEach(flags::add);
    String common = String.join("", flags);
    return switch (random.nextInt(9)) {
      case 0, 1 -> store("ms " + key, value(random), common + pick(random, List.of("", " MA")));
      case 2, 3 -> "mg " + key + common + pick(random, List.of(" v", " s f v", "")) + "\r\n";
      case 4 -> "md " + key + common + "\r\n";
      case 5 -> "ma " + key + common + pick(random, List.of(" v", " N0 J5")) + "\r\n";
      case 6 -> pick(random, List.of("get ", "gat 900 ")) + someKeys(random) + "\r\n";
      case 7 -> store("set  " + plain + " 4294967295 -1", value(random), " noreply");
      default -> pick(random, List.of("mn\r\n", "get " + plain + "\n", "delete 1-k 0\r\n"));
    };
  }

  private static String someKeys(Random random) {
    return Stream.generate(() -> pick(random, KEYS))
        .limit(1 + random.nextInt(random.nextInt(20) == 0 ? 900 : 9))
        .collect(joining(" "));
  }

  private static String value(Random random) {
    return pick(random, List.of("", "12", "7", "END\r\n", "MN\r\n", "VALUE 1-k 0 1\r\n\0\u00ff"));
  }

  private static String store(String head, String value, String tail) {
    return head + " " + value.length() + tail + "\r\n" + value + "\r\n";
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
