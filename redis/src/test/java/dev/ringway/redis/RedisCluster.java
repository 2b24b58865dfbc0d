package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Outcome;
import dev.ringway.store.Step;
import dev.ringway.store.Store;
import dev.ringway.store.StoreOptions;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.RedisServers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.util.SafeEncoder;

/** A cluster on real servers, with a model of what it should hold. */
abstract class RedisCluster {
  static final StoreOptions OPTIONS =
      StoreOptions.defaults().withLease(Duration.ofSeconds(1)).withTimeout(Duration.ofSeconds(5));

  @RegisterExtension final RedisServers started = new RedisServers();
  @TempDir Path temp;
  final Map<String, RedisServer> servers = new HashMap<>();
  final Map<String, String> model = new TreeMap<>();
  Store store;

  @AfterEach
  void closeStore() {
    if (store != null) {
      store.close();
    }
  }

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  String location() {
    return temp.resolve("cluster").toString();
  }

  Node node(String name, String... options) {
    servers.put(name, started.start(options));
    return Node.of(name).withAddress(servers.get(name).address());
  }

  void create(int keys, Node... nodes) {
    Store.create(location(), List.of(nodes)).close();
    store = Store.open(location(), OPTIONS);
    IntStream.range(0, keys).forEach(i -> model.put("key:" + i, "value:" + i));
    store.putAll(
        model.entrySet().stream().map(e -> Entry.of(e.getKey(), bytes(e.getValue()))).toList());
  }

  /** Starts adding a node, and stops when the first batch has moved. */
  void addHalfway(Node node) {
    Thread caller = Thread.currentThread();
    ChangeOptions options =
        ChangeOptions.defaults()
            .withRate(100)
            .withProgress(
                progress -> {
                  if (progress.movedKeys() > 0) {
                    caller.interrupt();
                  }
                });
    assertThatThrownBy(() -> store.change(p -> p.with(node), options))
        .hasMessageContaining("interrupted");
    assertThat(Thread.interrupted()).isTrue();
  }

  /** Replaces all nodes by one, and does something when the first keys have been copied. */
  Outcome moveAllTo(Node node, Runnable meanwhile) {
    AtomicBoolean done = new AtomicBoolean();
    Outcome outcome =
        store.change(
            p -> p.withNodes(List.of(node)),
            ChangeOptions.defaults()
                .withProgress(
                    progress -> {
                      if (progress.movedKeys() > 0 && !done.getAndSet(true)) {
                        meanwhile.run();
                      }
                    }));
    assertThat(done).isTrue();
    return outcome;
  }

  /** Replaces all nodes by one, and does something when all is copied, just before the switch. */
  void moveAllAfter(Node node, Runnable late) {
    AtomicBoolean done = new AtomicBoolean();
    store.change(
        p -> p.withNodes(List.of(node)),
        ChangeOptions.defaults()
            .withProgress(
                progress -> {
                  if (progress.step() == Step.PREPARE && !done.getAndSet(true)) {
                    late.run();
                  }
                }));
    assertThat(done).isTrue();
  }

  /** Returns a client of a node's server, for the caller to close. */
  Jedis client(String name) {
    return new Jedis("127.0.0.1", servers.get(name).port(), 60_000);
  }

  /** Runs a command whose words are parted by spaces, and returns its reply as text. */
  String run(String name, String command) {
    String[] words = command.split(" ", -1);
    try (Jedis jedis = client(name)) {
      return String.valueOf(
          SafeEncoder.encodeObject(
              jedis.sendCommand(
                  () -> bytes(words[0]), Arrays.copyOfRange(words, 1, words.length))));
    }
  }

  void lua(String name, String script) {
    try (Jedis jedis = client(name)) {
      jedis.eval(script);
    }
  }

  /** Returns a key of the model that belongs to a node under this placement. */
  String keyOn(String node, Placement placement) {
    return model.keySet().stream()
        .filter(key -> placement.locate(key).name().equals(node))
        .findFirst()
        .orElseThrow();
  }

  Map<String, String> scanned() {
    return store
        .scan()
        .collect(
            Collectors.toMap(
                e -> new String(e.key(), UTF_8), e -> new String(e.value(), UTF_8), (a, b) -> b));
  }

  void assertHoldsTheModel() {
    assertThat(store.verify().ok()).isTrue();
    assertThat(store.verify().keys()).isEqualTo(model.size());
    assertThat(scanned()).isEqualTo(model);
  }
}
