package dev.ringway.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ringway.testing.BalancerContract;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** The contract over HTTP. A request's path is its order, and its query holds its key. */
abstract class HttpContract extends BalancerContract {
  /** Returns what sends a request for a URL and returns the body. */
  abstract BiFunction<String, Order, String> sender(Application application);

  @Override
  protected final Runnable serve(int port) {
    try {
      HttpServer server =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
      ExecutorService threads = Executors.newCachedThreadPool();
      server.setExecutor(threads);
      server.createContext("/", exchange -> answer(port, exchange));
      server.start();
      return () -> {
        server.stop(0);
        threads.shutdownNow();
      };
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected final Client connect(List<Integer> ports, Map<String, String> settings) {
    return connect(ports, settings, true);
  }

  /** Spring takes another path through its clients when it does not retry. */
  @Test
  final void aLeaseEndsWithItsCallWithoutRetriesToo() {
    assertLeasesEnd(connect(ports(), Map.of("epsilon", "0"), false));
  }

  private Client connect(List<Integer> ports, Map<String, String> settings, boolean retries) {
    Map<String, String> properties = new HashMap<>();
    settings.forEach((name, value) -> properties.put("ringway.loadbalancer." + name, value));
    properties.put("ringway.loadbalancer.query-parameter", "user");
    properties.put("spring.cloud.loadbalancer.retry.enabled", Boolean.toString(retries));
    Application application = new Application(properties);
    BiFunction<String, Order, String> sender = sender(application);
    Client client =
        new Client() {
          @Override
          public int call(String key, Order order) {
            return Integer.parseInt(
                sender.apply("http://carts/" + order + (key == null ? "" : "?user=" + key), order));
          }

          @Override
          public void discover(List<Integer> found) {
            application.discover(
                found.stream().map(port -> Application.instance(port, Map.of())).toList());
          }

          @Override
          public void close() {
            application.close();
          }
        };
    client.discover(ports);
    return client;
  }

  /** Hangs up on an order to fail, so that the client meets an error and not a status. */
  private void answer(int port, HttpExchange exchange) throws IOException {
    try (exchange) {
      Order order = Order.valueOf(exchange.getRequestURI().getPath().substring(1));
      byte[] body = Integer.toString(obey(port, order)).getBytes(UTF_8);
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
