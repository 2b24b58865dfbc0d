package dev.ringway.proxy.redis.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.redis.shard.ServerInfo;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Router;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Learns each node's version as it connects, and gives a node that has restarted back what clients
 * had set on all: function libraries and the setting for notifications. Each lane has one.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class NodeUpkeep {
  static final String NOTIFICATIONS = "notify-keyspace-events";
  private static final Logger LOG = LoggerFactory.getLogger(NodeUpkeep.class);
  private static final byte[] INFO = Resp.words("INFO", "server");

  /** The oldest version that a shard may run, and so all that is certain while none answers. */
  private static final String OLDEST = "6.2.0";

  private final Router router;
  private final Dialect dialect;
  private final Map<String, ServerInfo> servers = new HashMap<>();
  private final Map<String, CompletableFuture<?>> checks = new HashMap<>();

  public NodeUpkeep(Router router, Dialect dialect) {
    this.router = router;
    this.dialect = dialect;
    router.whenConnected((node, connection) -> checks.put(node.name(), check(node, connection)));
    router.whenFollowing(
        (routes, earlier) -> {
          Set<String> names = routes.view().state().nodes().keySet();
          servers.keySet().retainAll(names);
          checks.keySet().retainAll(names);
        });
  }

  /** Completes when a node that has just connected has all that it should. */
  public CompletableFuture<?> ready(ShardConnection connection) {
    return checks.getOrDefault(connection.name(), completedFuture(true));
  }

  /** Returns the lowest version among the nodes, which is what clients can count on. */
  CompletableFuture<String> version(Session session) {
    if (session.routes().view().state().holders().stream().allMatch(this::heardOrDown)) {
      return completedFuture(lowestVersion());
    }
    return session
        .calls()
        .askReachable(List.of(INFO))
        .handle(
            (answers, failure) -> {
              if (answers != null) {
                answers.forEach(
                    (node, replies) ->
                        servers.putIfAbsent(node.name(), ServerInfo.of(replies.get(0))));
              }
              return lowestVersion();
            });
  }

  private boolean heardOrDown(Node node) {
    return servers.containsKey(node.name()) || router.routes().to(node, dialect).failure() != null;
  }

  private String lowestVersion() {
    return servers.values().stream()
        .map(server -> server.text("redis_version"))
        .filter(version -> version.matches("\\d{1,9}(\\.\\d{1,9})*"))
        .min(Comparator.comparing(NodeUpkeep::numbers, Arrays::compare))
        .orElse(OLDEST);
  }

  private static int[] numbers(String version) {
    return Stream.of(version.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
  }

  private CompletableFuture<?> check(Node node, ShardConnection connection) {
    return ask(List.of(connection), INFO)
        .thenCompose(
            replies -> {
              if (replies.isEmpty()) {
                return completedFuture(null);
              }
              ServerInfo now = ServerInfo.of(replies.get(0));
              ServerInfo before = servers.put(node.name(), now);
              boolean restarted =
                  before != null && !before.text("run_id").equals(now.text("run_id"));
              return restarted && dialect.clustered() ? restore(connection) : completedFuture(null);
            });
  }

  /** Other nodes may have restarted too, so the one that has the most is believed. */
  private CompletableFuture<Void> restore(ShardConnection restarted) {
    List<ShardConnection> others =
        router.routes().holders(dialect).stream()
            .filter(other -> !other.equals(restarted))
            .toList();
    return CompletableFuture.allOf(
        ask(others, Resp.words("FUNCTION", "DUMP"))
            .thenCompose(
                dumps ->
                    give(
                        restarted,
                        dumps,
                        dump ->
                            Resp.array(
                                List.of(
                                    Resp.bulk("FUNCTION"),
                                    Resp.bulk("RESTORE"),
                                    dump,
                                    Resp.bulk("REPLACE"))))),
        ask(others, Resp.words("CONFIG", "GET", NOTIFICATIONS))
            .thenCompose(
                settings ->
                    give(
                        restarted,
                        settings.stream()
                            .flatMap(pair -> Resp.elementsOf(pair).stream().skip(1))
                            .filter(flags -> !Resp.textOf(flags).isEmpty())
                            .toList(),
                        flags -> Resp.words("CONFIG", "SET", NOTIFICATIONS, Resp.textOf(flags)))));
  }

  private CompletableFuture<?> give(
      ShardConnection restarted, List<byte[]> values, UnaryOperator<byte[]> command) {
    if (values.isEmpty()) {
      return completedFuture(true);
    }
    byte[] most = Collections.max(values, Comparator.comparingInt(value -> value.length));
    return ask(List.of(restarted), command.apply(most))
        .thenAccept(
            done -> {
              if (done.isEmpty()) {
                LOG.warn(
                    "Node '{}' has restarted, and could not be given the others' functions or {}",
                    restarted.name(),
                    NOTIFICATIONS);
              }
            });
  }

  /** Returns the replies of those that are connected, without the errors. */
  private static CompletableFuture<List<byte[]>> ask(
      List<ShardConnection> connections, byte[] command) {
    Gather gather = new Gather(Resp::problem);
    connections.stream()
        .filter(ShardConnection::connected)
        .forEach(connection -> connection.send(command, gather.part(), InFlight.UNCOUNTED));
    return gather.replies().thenApply(all -> all.stream().filter(r -> !Resp.isError(r)).toList());
  }
}
