package dev.ringway.applications;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.proxy.Proxy;
import dev.ringway.store.Outcome;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import dev.ringway.testing.RedisServers;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each library works through the proxy, with its defaults, while every node is replaced. */
class ApplicationsTest {
  private static final int ITEMS_BETWEEN_CHANGES = 20;

  private static final Map<String, Supplier<Application>> APPLICATIONS =
      Map.ofEntries(
          Map.entry("node-redis", () -> Script.node("redis", "node-redis.js")),
          Map.entry("ioredis", () -> Script.node("ioredis", "ioredis.js")),
          Map.entry("Valkey Glide", () -> Script.node("@valkey/valkey-glide", "glide.js")),
          Map.entry("BullMQ", () -> Script.node("bullmq", "bullmq.js")),
          Map.entry("Socket.IO", () -> Script.node("@socket.io/redis-adapter", "socket-io.js")),
          Map.entry("connect-redis", () -> Script.node("connect-redis", "connect-redis.js")),
          Map.entry("Keyv", () -> Script.node("@keyv/redis", "keyv.js")),
          Map.entry("Spring's cache", SpringCache::new),
          Map.entry("Spring Session", () -> SpringSessions::plain),
          Map.entry("Spring Session, indexed", () -> SpringSessions::indexed),
          Map.entry("Redisson", RedissonLock::new),
          Map.entry("redis-py", () -> Script.python("redis", "redis_py.py")),
          Map.entry("RQ", () -> Script.python("rq", "rq_jobs.py")),
          Map.entry("Celery", () -> Script.python("celery", "celery_tasks.py")),
          Map.entry("Sidekiq", () -> Script.ruby("ruby-sidekiq", "sidekiq_jobs.rb")));

  @RegisterExtension final RedisServers servers = new RedisServers();
  @TempDir Path folder;

  static Set<String> names() {
    return new TreeSet<>(APPLICATIONS.keySet());
  }

  @Test
  void theDocsListExactlyTheApplicationsThatAreTested() throws IOException {
    assertThat(DocumentedSettings.rows())
        .map(row -> row.get(0))
        .containsExactlyInAnyOrderElementsOf(names());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("names")
  void nothingIsLostOrRepeatedWhileEveryNodeIsReplaced(String name) throws Exception {
    List<Node> first = List.of(node("a"), node("b"));
    Application application = APPLICATIONS.get(name).get();
    DocumentedSettings settings = DocumentedSettings.of(name);
    try (Store store = Store.create(folder.toString(), settings.strategy().place(first));
        Proxy proxy = Proxy.start(folder.toString(), settings.proxy())) {
      String url = "redis://127.0.0.1:" + ((InetSocketAddress) proxy.address()).getPort();
      Ledger ledger = new Ledger();
      FutureTask<Void> work =
          new FutureTask<>(
              () -> {
                application.run(url, ledger);
                return null;
              });
      new Thread(work, name).start();
      try {
        replaceEveryNode(store, ledger, work);
      } finally {
        ledger.close();
        // The application's own failure says more than that it stopped making progress.
        work.get(2, TimeUnit.MINUTES);
      }
      ledger.assertBalanced();
      assertThat(store.verify().strayKeys()).isZero();
      // Otherwise the settings would be enough only for these four nodes.
      assertThat(chanceMetrics(proxy)).contains("ringway_proxy_chance_commands_total 0.0");
    }
  }

  /** No first node stays, so every key moves, wherever its prefix or tag has put it. */
  private void replaceEveryNode(Store store, Ledger ledger, Future<?> work) {
    List<Supplier<Outcome>> changes =
        List.of(
            () -> store.add(node("c")),
            () -> store.remove("a"),
            () -> store.add(node("d")),
            () -> store.remove("b"));
    awaitProgress(ledger, work);
    for (Supplier<Outcome> change : changes) {
      assertThat(change.get().warnings()).isEmpty();
      awaitProgress(ledger, work);
    }
  }

  private static void awaitProgress(Ledger ledger, Future<?> work) {
    int goal = ledger.sentCount() + ITEMS_BETWEEN_CHANGES;
    Await.until("more is sent", () -> ledger.sentCount() >= goal || work.isDone());
    assertThat(work).isNotDone();
  }

  private static List<String> chanceMetrics(Proxy proxy) throws IOException {
    int port = proxy.metricsAddress().orElseThrow().getPort();
    try (InputStream page =
        URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
      return new String(page.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.contains("chance"))
          .toList();
    }
  }

  private Node node(String name) {
    return Node.of(name).withAddress(servers.start().address());
  }
}
