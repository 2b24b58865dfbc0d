package dev.ringway.faults;

import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.testing.Await;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/** Fills caches of a few megabytes to their limit, and keeps them evicting. */
final class CachePressure implements AutoCloseable {
  static final String LIMIT = "4mb";

  private static final byte[] VALUE = new byte[16 << 10];

  private final Store store;
  private final CompletableFuture<?> writer;
  private volatile boolean stopped;
  private int written;

  CachePressure(Store store) {
    this.store = store;
    for (int i = 0; i < 100; i++) {
      write(10);
    }
    writer = CompletableFuture.runAsync(this::keepWriting, task -> new Thread(task).start());
  }

  /** Does what an operator must, since a full server takes no keys. The others stay full. */
  static void makeRoom(List<Host> hosts, Predicate<String> receives) {
    for (Host host : hosts) {
      try (Jedis redis = new Jedis(URI.create(host.direct()), 1000)) {
        redis.configSet("maxmemory", receives.test(host.node().name()) ? "200mb" : LIMIT);
      } catch (JedisException e) {
        // It is frozen, or down, and gets its turn when the change is tried again.
      }
    }
  }

  @Override
  public void close() {
    stopped = true;
    writer.join();
  }

  private void keepWriting() {
    while (!stopped && written < 1_000_000) {
      try {
        write(2);
      } catch (StoreException e) {
        // Another fault is under way, and no filler is ever looked for.
      }
      Await.pause(Duration.ofMillis(20));
    }
  }

  private void write(int count) {
    written += count;
    store.putAll(
        IntStream.range(written - count, written)
            .mapToObj(i -> Entry.of("filler:" + i, VALUE))
            .toList());
  }
}
