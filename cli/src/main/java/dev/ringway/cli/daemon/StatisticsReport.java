package dev.ringway.cli.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.proxy.Proxy;
import dev.ringway.proxy.ProxyStatistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** twemproxy's statistics: one line of JSON, with an object for each pool and each server. */
public final class StatisticsReport implements Supplier<byte[]> {
  /** What each counter means, in the form in which twemproxy lists them. */
  public static final List<String> DESCRIPTION =
      """
      pool stats:
        client_eof          "clients that hung up"
        client_err          "clients whose connection broke, or was ended for a fault"
        client_connections  "clients connected"
        server_ejects       "ejections of a server"
        forward_error       "requests not sent because their server was down"
        fragments           "parts into which requests with many keys were split"

      server stats:
        server_eof          "connections that the server closed"
        server_err          "connections that failed"
        server_timedout     "connections given up after the timeout"
        server_connections  "connections open"
        server_ejected_at   "the last ejection, in microseconds since 1970"
        requests            "requests sent"
        request_bytes       "their bytes"
        responses           "replies received"
        response_bytes      "their bytes"
        in_queue            "always 0: a request waits with its client"
        in_queue_bytes      "always 0"
        out_queue           "requests sent and not answered"
        out_queue_bytes     "their bytes, estimated from the mean request"
      """
          .lines()
          .toList();

  private static final List<String> ENDED = List.of("server_eof", "server_err", "server_timedout");

  private final Map<String, Proxy> pools;
  private final String host = hostName();
  private final Instant started = Instant.now();

  /** Reports on these pools, by name. */
  public StatisticsReport(Map<String, Proxy> pools) {
    this.pools = pools;
  }

  @Override
  public byte[] get() {
    Instant now = Instant.now();
    ObjectNode byPool = JsonNodeFactory.instance.objectNode();
    // twemproxy counts each listening socket as a connection.
    long open = pools.size();
    long total = pools.size();
    for (Map.Entry<String, Proxy> each : pools.entrySet()) {
      ProxyStatistics counted = each.getValue().statistics();
      ObjectNode pool = byPool.putObject(each.getKey());
      counted.pool().forEach(pool::put);
      counted.servers().forEach((node, all) -> all.forEach(pool.putObject(label(node))::put));
      long toServers = sum(counted, "server_connections");
      open += counted.pool().getOrDefault("client_connections", 0L) + toServers;
      total +=
          counted.accepted() + toServers + ENDED.stream().mapToLong(c -> sum(counted, c)).sum();
    }
    String version = StatisticsReport.class.getPackage().getImplementationVersion();
    ObjectNode report =
        JsonNodeFactory.instance
            .objectNode()
            .put("service", "nutcracker")
            .put("source", host)
            .put("version", "ringway-" + Objects.requireNonNullElse(version, "unpackaged"))
            .put("uptime", Duration.between(started, now).toSeconds())
            .put("timestamp", now.getEpochSecond())
            .put("total_connections", total)
            .put("curr_connections", open);
    report.setAll(byPool);
    return (report + "\n").getBytes(UTF_8);
  }

  private static long sum(ProxyStatistics counted, String counter) {
    return counted.servers().values().stream()
        .mapToLong(all -> all.getOrDefault(counter, 0L))
        .sum();
  }

  /** twemproxy leaves memcached's usual port out of a server's name. */
  private static String label(String node) {
    return node.replaceFirst(":11211$", "");
  }

  /** Asks the kernel, since Java would also look the name up, which may take long or fail. */
  private static String hostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException e) {
      return System.getenv().getOrDefault("HOSTNAME", "unknown");
    }
  }
}
