package dev.ringway.proxy.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ringway.store.member.Member;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;

/** Serves {@code /metrics} for Prometheus, and {@code /health}. */
public final class StatusServer implements AutoCloseable {
  private final Meters meters;
  private final Exposition exposition;
  private final NodeMonitor monitor;
  private final HttpServer http;

  /**
   * Starts serving.
   *
   * @param clustered whether the nodes are a cluster's, which may be asked to take a write
   */
  public StatusServer(InetSocketAddress address, Meters meters, Member member, boolean clustered)
      throws IOException {
    this.meters = meters;
    try {
      this.http = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new IOException("cannot serve metrics on " + address + ": " + e.getMessage(), e);
    }
    this.exposition = new Exposition(meters, member);
    this.monitor = new NodeMonitor(member);
    if (clustered) {
      monitor.start();
    }
    http.createContext("/", this::answer);
    http.setExecutor(member.workers());
    http.start();
  }

  public InetSocketAddress address() {
    return http.getAddress();
  }

  @Override
  public void close() {
    http.stop(0);
    monitor.close();
    exposition.close();
  }

  private void answer(HttpExchange exchange) throws IOException {
    Map<String, Boolean> up = meters.shardsUp();
    monitor
        .reports()
        .forEach(
            (node, report) ->
                up.computeIfPresent(node, (same, connected) -> connected && report.writable()));
    switch (exchange.getRequestURI().getPath()) {
      case "/metrics" -> respond(exchange, 200, exposition.scrape(up, monitor.reports()));
      case "/health" -> {
        // With one shard down every proxy is equally affected, and the other keys are still served.
        long working = up.values().stream().filter(connected -> connected).count();
        String report =
            meters.draining() ? "draining" : working + " of " + up.size() + " shards up";
        respond(exchange, meters.draining() || working == 0 ? 503 : 200, report + "\n");
      }
      default -> respond(exchange, 404, "try /metrics or /health\n");
    }
  }

  private static void respond(HttpExchange exchange, int code, String text) throws IOException {
    try (exchange) {
      byte[] body = text.getBytes(UTF_8);
      boolean head = exchange.getRequestMethod().equals("HEAD");
      exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      exchange.sendResponseHeaders(code, head ? -1 : body.length);
      if (!head) {
        exchange.getResponseBody().write(body);
      }
    }
  }
}
