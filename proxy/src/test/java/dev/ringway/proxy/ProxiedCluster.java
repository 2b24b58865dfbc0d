package dev.ringway.proxy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.RedisServers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Three real shards with hash tags, and the proxies and connections that a test opens. */
abstract class ProxiedCluster {
  static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  @RegisterExtension final RedisServers started = new RedisServers();
  @TempDir Path temp;
  final Map<String, RedisServer> servers = new HashMap<>();
  private final List<AutoCloseable> open = new ArrayList<>();
  Store store;

  @BeforeEach
  void createCluster() {
    List<Node> nodes = List.of(node("a"), node("b"), node("c"));
    store =
        closing(
            Store.create(
                temp.resolve("cluster").toString(),
                Strategy.slots().withHashTag("{}").place(nodes)));
  }

  @AfterEach
  void closeAll() throws Exception {
    for (int i = open.size() - 1; i >= 0; i--) {
      open.get(i).close();
    }
  }

  Node node(String name) {
    servers.put(name, started.start());
    return Node.of(name).withAddress(servers.get(name).address());
  }

  Proxy proxy() {
    return proxy(options -> options);
  }

  Proxy proxy(UnaryOperator<ProxyOptions> setUp) {
    return closing(
        Proxy.start(
            temp.resolve("cluster").toString(),
            setUp.apply(ProxyOptions.listeningOn(ANY_PORT).metrics(ANY_PORT))));
  }

  /** Returns a proxy for these servers alone, outside the cluster. */
  Proxy fixed(String... addresses) {
    List<Node> nodes =
        IntStream.range(0, addresses.length)
            .mapToObj(i -> Node.of("n" + i).withAddress(addresses[i]))
            .toList();
    return closing(
        Proxy.start(
            Strategy.slots().withHashTag("{}").place(nodes), ProxyOptions.listeningOn(ANY_PORT)));
  }

  Talk talk(Proxy proxy) {
    return closing(new Talk(port(proxy)));
  }

  static int port(Proxy proxy) {
    return ((InetSocketAddress) proxy.address()).getPort();
  }

  /** Returns a key that is on one of the first nodes, and that adding this node would move. */
  String keyMovingTo(Node added) {
    Placement after = store.placement().with(added);
    return IntStream.range(0, 1000)
        .mapToObj(i -> "k" + i)
        .filter(key -> after.locate(key).equals(added))
        .findFirst()
        .orElseThrow();
  }

  /** Starts adding a node so slowly that its copy step lasts, and returns once that has begun. */
  CompletableFuture<?> startCopyingTo(Node added, int keysPerSecond) {
    CompletableFuture<?> change =
        CompletableFuture.runAsync(
            () ->
                store.change(p -> p.with(added), ChangeOptions.defaults().withRate(keysPerSecond)));
    Await.until(
        "copies arrive",
        () -> change.isDone() || Long.parseLong(servers.get(added.name()).cli("DBSIZE")) > 3);
    return change;
  }

  /** Makes the next changes pull keys, since the servers so far will not report what changes. */
  void forbidTracking() {
    servers.values().forEach(server -> server.cli("ACL", "SETUSER", "default", "-client|tracking"));
  }

  /** Adds a node and removes another, in the background. */
  CompletableFuture<?> reshard() {
    Node d = node("d");
    return CompletableFuture.runAsync(
        () -> {
          store.add(d);
          store.remove("a");
        });
  }

  static void awaitBlocked(Talk talk, int clients) {
    Await.until(
        clients + " are blocked",
        () -> talk.text("INFO clients").contains("blocked_clients:" + clients + "\r"));
  }

  String keyOn(String node) {
    return IntStream.range(0, 1000)
        .mapToObj(i -> "k" + i)
        .filter(key -> store.placement().locate(key).name().equals(node))
        .findFirst()
        .orElseThrow();
  }

  static HttpResponse<String> fetch(Proxy proxy, String path) {
    URI uri =
        URI.create("http://127.0.0.1:" + proxy.metricsAddress().orElseThrow().getPort() + path);
    try {
      return HttpClient.newHttpClient()
          .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  static double metric(Proxy proxy, String name) {
    String prefix = "ringway_proxy_" + name + " ";
    return fetch(proxy, "/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(prefix))
        .mapToDouble(line -> Double.parseDouble(line.substring(prefix.length())))
        .findFirst()
        .orElseThrow();
  }

  <T extends AutoCloseable> T closing(T resource) {
    open.add(resource);
    return resource;
  }
}
