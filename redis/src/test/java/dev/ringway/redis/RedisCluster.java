package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.store.StoreOptions;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.RedisServers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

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

  /** Every other value is too long to be relayed in a batch, and so goes by MIGRATE. */
  void create(int keys, Node... nodes) {
    Store.create(location(), List.of(nodes)).close();
    store = Store.open(location(), OPTIONS);
    IntStream.range(0, keys)
        .forEach(i -> model.put("key:" + i, "value:" + i + " ".repeat(i % 2 == 0 ? 1100 : 0)));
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
