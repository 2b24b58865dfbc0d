package dev.ringway.faults.moves;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.faults.Child;
import dev.ringway.faults.Moment;
import dev.ringway.faults.Timing;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.store.Verification;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** Two Redis servers behind two proxy processes, all with their default timing. */
abstract class ProxiedCluster {
  /** Slow enough that clients use every key several times during a change. */
  static final ChangeOptions GENTLY = ChangeOptions.defaults().withRate(100);

  @TempDir Path folder;
  final List<Integer> ports = List.of(ServerProcess.freePort(), ServerProcess.freePort());
  String location;
  Store store;
  private final Map<String, RedisServer> servers = new HashMap<>();
  private final Deque<AutoCloseable> cleanUp = new ArrayDeque<>();

  static Jedis connect(int port) {
    return new Jedis("127.0.0.1", port, 120_000);
  }

  @BeforeEach
  void startCluster() {
    location = folder.resolve("cluster").toString();
    Placement placement = Strategy.slots().withHashTag("{}").place(List.of(redis("a"), redis("b")));
    store = closing(Store.create(location, placement));
    ports.stream()
        .map(port -> closing(new Child(Child.role("proxy", location, port, Timing.DEFAULT))))
        .toList()
        .forEach(Child::ready);
  }

  @AfterEach
  void stopCluster() throws Exception {
    for (AutoCloseable resource : cleanUp) {
      resource.close();
    }
  }

  <T extends AutoCloseable> T closing(T resource) {
    cleanUp.push(resource);
    return resource;
  }

  /** Starts a Redis, and returns a node for it that the cluster does not have yet. */
  Node redis(String name, String... options) {
    return node(name, RedisServer::start, options);
  }

  Node release(String release, String name) {
    return node(name, options -> RedisServer.startRelease(release, options));
  }

  RedisServer server(String name) {
    return servers.get(name);
  }

  /** Runs commands on the server that owns a key, past the proxies. */
  <T> T onOwner(String key, Function<Jedis, T> commands) {
    store.status();
    try (Jedis redis = connect(server(store.placement().locate(key).name()).port())) {
      return commands.apply(redis);
    }
  }

  /** Returns a key with this prefix that a change would move. */
  String moving(String prefix, Placement target) {
    return IntStream.range(0, 1000)
        .mapToObj(i -> prefix + i)
        .filter(key -> !store.placement().locate(key).equals(target.locate(key)))
        .findFirst()
        .orElseThrow();
  }

  /** Adds a node and removes another, so that most keys move and some move twice. */
  void addAndRemove(ChangeOptions options) {
    Node added = redis("c");
    assertThat(store.change(now -> now.with(added), options).movedKeys()).isPositive();
    assertThat(store.change(now -> now.without("a"), options).movedKeys()).isPositive();
    assertStable();
  }

  /** Makes a change in a process of its own, with 256 MB of heap. */
  Child rebalancer(Placement target, long rate, Moment moment, boolean dies) {
    return closing(
        new Child(Child.rebalancer(location, Timing.DEFAULT, target, rate, moment, dies)));
  }

  void assertStable() {
    Verification found = store.verify();
    assertThat(found.ok()).as("%s", found).isTrue();
    assertThat(store.status().stable()).isTrue();
  }

  private Node node(String name, Function<String[], RedisServer> start, String... options) {
    List<String> all = new ArrayList<>(List.of("--enable-debug-command", "local"));
    Stream.of(options).forEach(all::add);
    servers.put(name, closing(start.apply(all.toArray(String[]::new))));
    return Node.of(name).withAddress(server(name).address());
  }
}
