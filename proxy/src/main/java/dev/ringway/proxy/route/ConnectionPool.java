package dev.ringway.proxy.route;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.ShardContext;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All of a lane's connections to shards. */
final class ConnectionPool {
  private record Shared(Node node, ConnectionKind kind) {}

  private final Lane lane;
  private final Duration timeout;
  private final ConnectionKind usualKind;
  private final BiConsumer<Node, ShardConnection> opened;
  private final Map<Shared, ShardConnection> shared = new HashMap<>();

  /** Each with its node, the retired ones included until they have closed. */
  private final Map<ShardConnection, Node> all = new LinkedHashMap<>();

  ConnectionPool(
      Lane lane,
      Duration timeout,
      ConnectionKind usualKind,
      BiConsumer<Node, ShardConnection> opened) {
    this.opened = opened;
    this.lane = lane;
    this.timeout = timeout;
    this.usualKind = usualKind;
  }

  ShardConnection shared(View view, Node node, ConnectionKind kind) {
    ShardContext context = view.context(node);
    return shared.computeIfAbsent(
        new Shared(context.node(), kind),
        key -> {
          ShardConnection connection = open(context, kind.endpoint(view, node));
          if (kind.equals(usualKind)) {
            lane.meters().watch(connection);
            connection.whenOpened(() -> opened.accept(context.node(), connection));
          }
          return connection;
        });
  }

  ShardConnection open(ShardContext context, ShardEndpoint endpoint) {
    ShardConnection connection = new ShardConnection(lane, endpoint, timeout);
    all.put(connection, context.node());
    return connection;
  }

  /**
   * Moves the connections on to a new view, connects to the nodes that hold keys in it, and lets go
   * of those that have left.
   */
  void follow(Routes routes, InFlight earlier) {
    routes.holders(usualKind);
    View view = routes.view();
    Set<Node> wanted =
        Stream.concat(view.state().holders().stream(), view.state().nodes().values().stream())
            .map(node -> view.context(node).node())
            .collect(Collectors.toSet());
    shared.keySet().removeIf(key -> !wanted.contains(key.node()));
    all.forEach(
        (connection, node) -> {
          if (!wanted.contains(node)) {
            connection.retire();
          }
          connection.advance(routes.epoch(), earlier);
        });
  }

  void tick(long now) {
    for (ShardConnection connection : List.copyOf(all.keySet())) {
      if (!connection.tick(now)) {
        all.remove(connection);
        lane.meters().forget(connection);
      }
    }
  }
}
