package dev.ringway.proxy;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.store.Store;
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

  Talk talk(Proxy proxy) {
    return closing(new Talk(port(proxy)));
  }

  static int port(Proxy proxy) {
    return ((InetSocketAddress) proxy.address()).getPort();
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
