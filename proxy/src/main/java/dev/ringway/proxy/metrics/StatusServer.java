package dev.ringway.proxy.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ringway.store.member.Member;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Serves {@code /metrics} for Prometheus, and {@code /health}. */
public final class StatusServer implements AutoCloseable {
  private static final String PREFIX = "ringway.proxy.";

  private final Meters meters;
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final MultiGauge shards;
  private final HttpServer http;

  public StatusServer(InetSocketAddress address, Meters meters, Member member) throws IOException {
    this.meters = meters;
    this.shards =
        MultiGauge.builder(PREFIX + "shard.up").description("1 if connected").register(registry);
    try {
      this.http = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new IOException("cannot serve metrics on " + address + ": " + e.getMessage(), e);
    }
    Stream.of(Meter.values()).forEach(this::register);
    gauge("epoch", "The cluster's epoch", () -> member.state().epoch());
    gauge("moving", "1 during a change", () -> member.state().change() == null ? 0 : 1);
    Timer roundTrips =
        Timer.builder(PREFIX + "shard.latency")
            .description("A sample of the round trips to shards")
            .publishPercentileHistogram()
            .register(registry);
    meters.recordRoundTripsIn(nanos -> roundTrips.record(nanos, TimeUnit.NANOSECONDS));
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
    registry.close();
  }

  private void answer(HttpExchange exchange) throws IOException {
    Map<String, Boolean> up = meters.shardsUp();
    switch (exchange.getRequestURI().getPath()) {
      case "/metrics" -> respond(exchange, 200, scrape(up));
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

  private synchronized String scrape(Map<String, Boolean> up) {
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    up.forEach(
        (node, connected) -> rows.add(MultiGauge.Row.of(Tags.of("node", node), connected ? 1 : 0)));
    shards.register(rows, true);
    return registry.scrape();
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

  private void register(Meter meter) {
    String name = meter.name().toLowerCase(Locale.ROOT).replace('_', '.');
    if (meter.kind() == Meter.Kind.LEVEL) {
      gauge(name, meter.description(), () -> meters.get(meter));
    } else {
      FunctionCounter.builder(PREFIX + name, meters, all -> all.get(meter))
          .description(meter.description())
          .register(registry);
    }
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(PREFIX + name, value).description(description).register(registry);
  }
}
