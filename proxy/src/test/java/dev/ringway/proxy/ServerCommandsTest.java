package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.LIST;

import dev.ringway.Node;
import dev.ringway.testing.Await;
import dev.ringway.testing.RedisServer;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ServerCommandsTest extends ProxiedCluster {
  private static final String LIBRARY =
      "#!lua name=counts\nredis.register_function('up', function(k) return redis.call('INCR', k[1]) end)";

  @Test
  void functionsAndNotificationsReachANodeThatJoinsAndOneThatRestarts() {
    Proxy proxy = proxy();
    Talk talk = talk(proxy);
    assertThat(talk.call("FUNCTION", "LOAD", LIBRARY)).isEqualTo("counts");
    assertThat(talk.ask("CONFIG SET notify-keyspace-events Eg")).isEqualTo("OK");
    store.add(node("d"));
    servers.get("b").process().restart();
    Await.until("it is back", () -> talk.call("EXISTS", keyOn("b")).equals(0L));
    servers.forEach(
        (name, server) -> {
          assertThat(talk.call("FCALL", "up", "1", keyOn(name))).as(name).isEqualTo(1L);
          assertThat(server.cli("CONFIG", "GET", "notify-keyspace-events")).endsWith("gE");
        });
    assertThat(talk.text("FUNCTION LIST")).contains("counts");
    assertThat(talk.ask("FUNCTION DELETE counts")).isEqualTo("OK");
    servers.values().forEach(server -> assertThat(server.cli("FUNCTION", "LIST")).isEmpty());
  }

  @Test
  void theCommandsOfTheNewestRedisReachTheOwnerOfTheirKey() {
    Talk talk =
        talk(
            fixed(
                started.adopt(RedisServer.startRelease("Redis 8")).address(),
                started.adopt(RedisServer.startRelease("Redis 8")).address()));
    for (int i = 0; i < 10; i++) {
      String commands =
          "HSETEX h# EX 100 FIELDS 1 f v,HGET h# f,VADD v# VALUES 1 1 e,TYPE v#,"
              + "MSETEX 2 {#}a 1 {#}b 2 EX 100,GET {#}b,DELEX {#}b IFEQ 2";
      assertThat(talk.pipeline(commands.replace("#", "" + i).split(",", -1)))
          .containsExactly(1L, "v", 1L, "vectorset", 1L, "2", 1L);
    }
  }

  @Test
  void aLibraryLoadedDuringAChangeReachesTheNewNode() {
    Talk talk = talk(proxy());
    fill(talk, 200);
    CompletableFuture<?> change = startCopyingTo(node("d"), 50);
    talk.call("FUNCTION", "LOAD", LIBRARY);
    change.join();
    assertThat(talk.call("FCALL", "up", "1", "{" + keyOn("d") + "}n")).isEqualTo(1L);
  }

  @Test
  void aScriptThatNeverEndsCanBeKilledThroughTheSameProxy() {
    Proxy proxy = proxy(options -> options.timeout(Duration.ofSeconds(50)));
    Talk looper = talk(proxy);
    Talk killer = talk(proxy);
    assertThat(killer.text("SCRIPT KILL")).startsWith("-NOTBUSY");
    servers.get("b").cli("CONFIG", "SET", "lua-time-limit", "10");
    looper.write(Talk.encode("EVAL", "while true do end", "1", keyOn("b")));
    Await.until("it is known", () -> killer.text("PING").startsWith("-BUSY"));
    assertThat(killer.text("INCR " + keyOn("b"))).startsWith("-BUSY");
    assertThat(killer.pipeline("INCR " + keyOn("a"), "SCRIPT KILL")).containsExactly(1L, "OK");
    assertThat(looper.read().toString()).contains("killed");
    assertThat(killer.pipeline("PING", "INCR " + keyOn("b"))).containsExactly("PONG", 1L);
  }

  @Test
  void copiesAreInvisibleToKeysAndRandomKey() {
    Talk talk = talk(proxy());
    assertThat(talk.ask("RANDOMKEY")).isNull();
    talk.ask("SET only 1");
    IntStream.range(0, 20).forEach(i -> assertThat(talk.ask("RANDOMKEY")).isEqualTo("only"));
    talk.ask("DEL only");
    List<String> keys = fill(talk, 300);
    CompletableFuture<?> change = startCopyingTo(node("d"), 60);
    Set<Object> drawn = new HashSet<>();
    servers.get("a").cli("SET", "{" + keyOn("b") + "}stray", "v");
    do {
      assertThat(talk.ask("KEYS *")).asInstanceOf(LIST).containsExactlyInAnyOrderElementsOf(keys);
      drawn.add(talk.ask("RANDOMKEY"));
    } while (!change.isDone());
    change.join();
    assertThat(drawn).isSubsetOf(keys);
  }

  @Test
  void flushingAndConfiguringNeedTheFlagAndLeaveTheFenceUp() {
    Talk plain = talk(proxy());
    fill(plain, 50);
    assertThat(
            plain.pipeline(
                "FLUSHALL",
                "FLUSHDB",
                "CONFIG SET maxmemory 1",
                "CONFIG SET notify-keyspace-events E dir /",
                "CONFIG REWRITE"))
        .allMatch(reply -> reply.toString().contains("--allow-admin"));
    String marker = servers.get("a").cli("HGETALL", "__ringway__");
    servers.get("a").cli("-n", "1", "SET", "foreign", "1");
    Talk admin = talk(proxy(ProxyOptions::allowAdmin));
    assertThat(
            admin.pipeline("FLUSHALL ASYNC", "DBSIZE", "CONFIG SET maxmemory-policy allkeys-lru"))
        .containsExactly("OK", 0L, "OK");
    assertThat(servers.get("a").cli("HGETALL", "__ringway__")).isEqualTo(marker).isNotEmpty();
    assertThat(servers.get("a").cli("-n", "1", "GET", "foreign")).isEqualTo("1");
    assertThat(servers.get("c").cli("CONFIG", "GET", "maxmemory-policy")).endsWith("allkeys-lru");
  }

  @Test
  void keysFlushedDuringACopyDoNotComeBack() {
    Talk admin = talk(proxy(ProxyOptions::allowAdmin));
    fill(admin, 300);
    CompletableFuture<?> change = startCopyingTo(node("d"), 50);
    assertThat(admin.pipeline("FLUSHDB", "SET after 1")).containsOnly("OK");
    change.join();
    assertThat(admin.ask("KEYS *")).isEqualTo(List.of("after"));
  }

  @Test
  void whileKeysArePulledWhatCouldMissSomeIsRefused() {
    forbidTracking();
    Talk admin = talk(proxy(ProxyOptions::allowAdmin));
    fill(admin, 400);
    Node d = node("d");
    String tag = "{" + keyMovingTo(d) + "}";
    CompletableFuture<?> change = startCopyingTo(d, 5);
    assertThat(admin.pipeline("SORT " + tag + "list BY " + tag + "*", "FLUSHALL"))
        .allMatch(reply -> reply.toString().startsWith("-TRYAGAIN"));
    assertThat((List<?>) admin.ask("KEYS *")).hasSize(400);
    store.abort();
    assertThatThrownBy(change::join).hasMessageContaining("taken the change over");
  }

  @Test
  void configGetShowsNoPassword() {
    servers.values().forEach(server -> server.cli("CONFIG", "SET", "masterauth", "hunter2"));
    assertThat(talk(proxy()).text("CONFIG GET *"))
        .contains("maxmemory-policy")
        .doesNotContain("hunter2", "requirepass");
  }

  @Test
  void infoTellsOfTheShardsBySectionAndWorksWithOneDown() {
    Talk talk = talk(proxy());
    String version =
        servers
            .get("a")
            .cli("INFO", "server")
            .lines()
            .filter(l -> l.startsWith("redis_version"))
            .findFirst()
            .orElseThrow();
    assertThat(talk.text("HELLO")).contains("version, " + version.split(":", -1)[1]);
    assertThat(talk.text("INFO server")).contains(version).doesNotContain("# Clients");
    assertThat(talk.text("INFO memory")).contains("maxmemory_policy:noeviction");
    servers.get("c").cli("CONFIG", "SET", "maxmemory-policy", "allkeys-lfu");
    fill(talk, 30);
    talk.ask("SET brief 1 EX 1000");
    assertThat(talk.text("INFO KEYSPACE memory"))
        .contains("maxmemory_policy:allkeys-lfu", "db0:keys=31,expires=1,");
    assertThat(talk.ask("INFO nonsense")).isEqualTo("");
    servers.get("a").process().kill();
    assertThat(talk.text("INFO")).contains(version, "loading:0", "used_memory:");
  }

  @Test
  void clientsAreListedAndKilled() {
    Proxy proxy = proxy();
    Talk talk = talk(proxy);
    Talk victim = talk(proxy);
    Talk subscriber = talk(proxy);
    Object id = victim.pipeline("CLIENT SETNAME worker", "CLIENT ID").get(1);
    subscriber.ask("SUBSCRIBE c");
    assertThat(talk.text("CLIENT LIST").lines())
        .hasSize(3)
        .anyMatch(line -> line.matches("id=" + id + " .* name=worker .*"));
    assertThat(talk.text("CLIENT LIST TYPE pubsub")).contains("flags=P", " sub=1").hasLineCount(1);
    assertThat(talk.text("CLIENT INFO")).contains("addr=127.0.0.1:" + talk.socket.getLocalPort());
    assertThat(
            talk.pipeline(
                "CLIENT KILL 127.0.0.1:1", "CLIENT KILL ID " + id, "CLIENT KILL USER default"))
        .containsExactly("-ERR No such client", 1L, 1L);
    assertThatThrownBy(victim::read).hasMessageContaining("end of stream");
    assertThat(talk.ask("CLIENT KILL TYPE normal SKIPME no")).isEqualTo(1L);
    assertThatThrownBy(talk::read).hasMessageContaining("end of stream");
  }

  @Test
  void repliesCanBeTurnedOffOrSkipped() {
    Talk talk = talk(proxy());
    talk.send(
        "CLIENT REPLY OFF",
        "INCR n",
        "KEYS *",
        "NOPE",
        "CLIENT REPLY SKIP",
        "INCR n",
        "INCR n",
        "CLIENT REPLY ON");
    talk.send("CLIENT REPLY SKIP", "INCR n", "INCR n");
    assertThat(List.of(talk.read(), talk.read())).containsExactly("OK", 5L);
  }

  @Test
  void resetEndsEveryStateAndTheLogin() {
    Talk talk = talk(proxy(options -> options.password("hunter2")));
    talk.pipeline("HELLO 3 AUTH default hunter2 SETNAME n", "WATCH k", "SET k 1", "MULTI", "DEL k");
    assertThat(talk.pipeline("RESET", "GET k", "AUTH hunter2", "MULTI", "GET k", "EXEC"))
        .containsExactly(
            "RESET", "-NOAUTH Authentication required.", "OK", "OK", "QUEUED", List.of("1"));
    talk.send("CLIENT GETNAME");
    assertThat(talk.readRaw()).isEqualTo("$-1\r\n");
  }

  @Test
  void aCommandThatOnlyTheShardsKnowIsRoutedByItsKeys() {
    String[] renames = {
      "--rename-command", "INCR", "NEW.UP", "--rename-command", "ZUNION", "NEW.UNION"
    };
    Talk talk = talk(fixed(started.start(renames).address(), started.start(renames).address()));
    for (int i = 0; i < 10; i++) {
      assertThat(talk.pipeline("new.up k" + i, "MULTI", "NEW.UP k" + i, "EXEC", "GET k" + i))
          .containsExactly(1L, "OK", "QUEUED", List.of(2L), "2");
      assertThat(talk.pipeline("ZADD z" + i + " 1 m", "NEW.UNION 2 z" + i + " {z" + i + "}2"))
          .containsExactly(1L, List.of("m"));
    }
    assertThat(talk.text("NEW.UNION 8 z0 z1 z2 z3 z4 z5 z6 z7")).startsWith("-CROSSSLOT");
    assertThat(talk.text("NEW.UP")).contains("wrong number of arguments");
    assertThat(talk.text("NEW.UP __ringway__")).contains("reserved");
  }

  @Test
  void whatWorksOnlyByChanceIsCounted() {
    Proxy proxy = proxy();
    Talk talk = talk(proxy);
    String key = keyOn("a");
    String neighbour =
        IntStream.range(0, 99)
            .mapToObj(i -> "n" + i)
            .filter(k -> store.placement().locate(k).name().equals("a"))
            .findFirst()
            .orElseThrow();
    talk.pipeline("SUNION " + key + " {" + key + "}2", "MGET " + key + " " + neighbour);
    talk.call("EVAL", "return redis.call('TIME')", "0");
    talk.call("EVAL", "return redis.call('DEL', KEYS[1])", "1", key);
    assertThat(talk.text("INFO ringway")).contains("chance_commands:0", "keyless_writes:0");
    talk.pipeline(
        "SUNION " + key + " " + neighbour, "MULTI", "GET " + key, "GET " + neighbour, "EXEC");
    talk.call(
        "EVALSHA", (String) talk.call("SCRIPT", "LOAD", "return redis.pcall( \"del\", 'x')"), "0");
    assertThat(metric(proxy, "chance_commands_total")).isEqualTo(2);
    assertThat(metric(proxy, "keyless_writes_total")).isEqualTo(1);
  }

  private static List<String> fill(Talk talk, int count) {
    List<String> keys = IntStream.range(0, count).mapToObj(i -> "key:" + i).toList();
    talk.pipeline(keys.stream().map(key -> "SET " + key + " v").toList());
    return keys;
  }
}
