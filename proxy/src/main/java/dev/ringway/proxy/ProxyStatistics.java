package dev.ringway.proxy;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.metrics.NodeMeter;
import dev.ringway.proxy.metrics.NodeMeters;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * A proxy's counters at one moment, under the names and in the order that twemproxy gives them.
 *
 * @param accepted how many clients have connected
 * @param pool the counters of the proxy as a whole, such as {@code client_connections}
 * @param servers for each node's name its counters, such as {@code requests}
 */
public record ProxyStatistics(
    long accepted, Map<String, Long> pool, Map<String, Map<String, Long>> servers) {

  static ProxyStatistics of(
      Meters meters, Collection<String> nodes, ToLongFunction<String> ejectedAt) {
    Map<String, Map<String, Long>> servers = new LinkedHashMap<>();
    nodes.forEach(
        node -> servers.put(node, server(meters.node(node), ejectedAt.applyAsLong(node))));
    Map<String, Long> pool = new LinkedHashMap<>();
    pool.put("client_eof", meters.get(Meter.CLIENT_HANG_UPS));
    pool.put("client_err", meters.get(Meter.CLIENT_FAILURES) + meters.get(Meter.EVICTIONS));
    pool.put("client_connections", meters.get(Meter.CLIENTS));
    pool.put("server_ejects", sum(meters, nodes, NodeMeter.EJECTIONS));
    pool.put("forward_error", sum(meters, nodes, NodeMeter.REFUSALS));
    pool.put("fragments", meters.get(Meter.FRAGMENTS));
    return new ProxyStatistics(
        meters.get(Meter.CONNECTIONS),
        Collections.unmodifiableMap(pool),
        Collections.unmodifiableMap(servers));
  }

  private static long sum(Meters meters, Collection<String> nodes, NodeMeter count) {
    return nodes.stream().mapToLong(node -> meters.node(node).get(count)).sum();
  }

  private static Map<String, Long> server(NodeMeters node, long ejectedAt) {
    long meanRequest =
        node.get(NodeMeter.REQUEST_BYTES) / Math.max(1, node.get(NodeMeter.REQUESTS));
    Map<String, Long> counters = new LinkedHashMap<>();
    counters.put("server_eof", node.get(NodeMeter.EOFS));
    counters.put("server_err", node.get(NodeMeter.ERRORS));
    counters.put("server_timedout", node.get(NodeMeter.TIMEOUTS));
    counters.put("server_connections", node.get(NodeMeter.CONNECTIONS));
    counters.put("server_ejected_at", ejectedAt);
    counters.put("requests", node.get(NodeMeter.REQUESTS));
    counters.put("request_bytes", node.get(NodeMeter.REQUEST_BYTES));
    counters.put("responses", node.get(NodeMeter.RESPONSES));
    counters.put("response_bytes", node.get(NodeMeter.RESPONSE_BYTES));
    // A request that cannot be sent yet stays unread with its client, and is in no node's queue.
    counters.put("in_queue", 0L);
    counters.put("in_queue_bytes", 0L);
    counters.put("out_queue", node.get(NodeMeter.QUEUE));
    counters.put("out_queue_bytes", node.get(NodeMeter.QUEUE) * meanRequest);
    return Collections.unmodifiableMap(counters);
  }
}
