package dev.ringway.proxy.redis.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.Node;
import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.net.Transport;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.ServerInfo;
import dev.ringway.redis.Reserved;
import dev.ringway.store.member.ClusterState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * INFO, for the cluster as if it were one server. Only chosen fields come from the shards, since
 * others, such as a replica's address, would lead clients past the proxy.
 */
public final class InfoCommand {
  private static final List<String> SECTIONS =
      List.of(
          "Server",
          "Clients",
          "Memory",
          "Persistence",
          "Stats",
          "Replication",
          "Cluster",
          "Keyspace",
          "Ringway");
  private static final Set<String> FROM_SHARDS = Set.of("Memory", "Stats", "Keyspace");
  private static final List<byte[]> QUESTIONS =
      List.of(Resp.words("INFO"), Resp.words("EXISTS", Reserved.MARKER));
  private static final Pattern DATABASE =
      Pattern.compile("keys=(\\d+),expires=(\\d+),avg_ttl=(\\d+).*");

  private record Shard(Node node, ServerInfo info, long markers) {}

  private final NodeUpkeep nodes;
  private final Transport transport;
  private final long startedAt = System.nanoTime();

  public InfoCommand(NodeUpkeep nodes, Transport transport) {
    this.transport = transport;
    this.nodes = nodes;
  }

  public boolean run(Session session, Request request) {
    List<String> wanted = SECTIONS.stream().filter(name -> asksFor(request, name)).toList();
    CompletableFuture<Map<Node, List<byte[]>>> answers =
        Collections.disjoint(wanted, FROM_SHARDS)
            ? completedFuture(Map.of())
            : session.calls().askReachable(QUESTIONS).exceptionally(failure -> Map.of());
    return session.answerLater(
        answers.thenCombine(
            nodes.version(session),
            (replies, version) -> {
              List<Shard> shards = new ArrayList<>();
              replies.forEach(
                  (node, own) ->
                      shards.add(
                          new Shard(node, ServerInfo.of(own.get(0)), Resp.integerOf(own.get(1)))));
              return session
                  .protocol()
                  .text(
                      wanted.stream()
                          .map(name -> section(name, lines(name, session, version, shards)))
                          .collect(Collectors.joining("\r\n")));
            }));
  }

  private static boolean asksFor(Request request, String section) {
    return request.count() == 1
        || Stream.of(section.toUpperCase(Locale.ROOT), "DEFAULT", "ALL", "EVERYTHING")
            .anyMatch(
                word -> IntStream.range(1, request.count()).anyMatch(i -> request.is(i, word)));
  }

  private static String section(String name, List<String> lines) {
    return lines.stream()
        .map(line -> line + "\r\n")
        .collect(Collectors.joining("", "# " + name + "\r\n", ""));
  }

  private List<String> lines(String section, Session session, String version, List<Shard> shards) {
    Meters meters = session.meters();
    Duration uptime = Duration.ofNanos(System.nanoTime() - startedAt);
    return switch (section) {
      case "Server" ->
          List.of(
              "redis_version:" + version,
              "redis_mode:standalone",
              "arch_bits:64",
              "multiplexing_api:" + transport,
              "uptime_in_seconds:" + uptime.toSeconds(),
              "uptime_in_days:" + uptime.toDays());
      case "Clients" ->
          List.of(
              "connected_clients:" + meters.get(Meter.CLIENTS),
              "maxclients:" + session.settings().maxConnections(),
              "blocked_clients:" + meters.get(Meter.BLOCKED_CLIENTS));
      case "Memory" -> memory(shards);
      case "Persistence" -> List.of("loading:0");
      case "Stats" ->
          Stream.concat(
                  Stream.of(
                      "total_connections_received:" + meters.get(Meter.CONNECTIONS),
                      "total_commands_processed:" + meters.get(Meter.COMMANDS)),
                  Stream.of("expired_keys", "evicted_keys", "keyspace_hits", "keyspace_misses")
                      .map(name -> name + ":" + sum(shards, name)))
              .toList();
      case "Replication" -> List.of("role:master", "connected_slaves:0");
      case "Cluster" -> List.of("cluster_enabled:0");
      case "Keyspace" -> keyspace(shards);
      default -> ringway(session.routes().view().state(), meters);
    };
  }

  private static List<String> memory(List<Shard> shards) {
    List<String> lines = new ArrayList<>();
    for (String name : List.of("used_memory", "used_memory_rss", "used_memory_peak", "maxmemory")) {
      boolean unlimited = shards.stream().anyMatch(shard -> shard.info().number(name) == 0);
      long bytes = unlimited ? 0 : sum(shards, name);
      lines.add(name + ":" + bytes);
      lines.add(name + "_human:" + String.format(Locale.ROOT, "%.2fM", bytes / 1048576.0));
    }
    // Those who ask want to know whether any key can be evicted.
    shards.stream()
        .map(shard -> shard.info().text("maxmemory_policy"))
        .min(Comparator.comparing(policy -> policy.equals("noeviction")))
        .ifPresent(policy -> lines.add("maxmemory_policy:" + policy));
    return lines;
  }

  private static List<String> keyspace(List<Shard> shards) {
    long keys = 0;
    long expiring = 0;
    double life = 0;
    for (Shard shard : shards) {
      Matcher own = DATABASE.matcher(shard.info().text("db" + ServerInfo.database(shard.node())));
      if (own.matches()) {
        keys += Long.parseLong(own.group(1)) - shard.markers();
        expiring += Long.parseLong(own.group(2));
        life += Double.parseDouble(own.group(2)) * Double.parseDouble(own.group(3));
      }
    }
    long average = (long) (life / (double) Math.max(1, expiring));
    return keys <= 0
        ? List.of()
        : List.of("db0:keys=" + keys + ",expires=" + expiring + ",avg_ttl=" + average);
  }

  private static List<String> ringway(ClusterState state, Meters meters) {
    return List.of(
        "ringway_epoch:" + state.epoch(),
        "ringway_state:" + (state.change() == null ? "stable" : "moving"),
        "ringway_nodes:" + state.holders().size(),
        "ringway_chance_commands:" + meters.get(Meter.CHANCE_COMMANDS),
        "ringway_keyless_writes:" + meters.get(Meter.KEYLESS_WRITES));
  }

  private static long sum(List<Shard> shards, String field) {
    return shards.stream().mapToLong(shard -> shard.info().number(field)).sum();
  }
}
