package dev.ringway.proxy.redis.transaction;

import dev.ringway.Node;
import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Lends out connections for WATCH, which belongs to one connection and so cannot use a shared one.
 * Each lane has one.
 */
public final class WatchConnections {
  private static final int MAX_LENT = 2000;
  private static final long KEEP_NANOS = Duration.ofSeconds(10).toNanos();

  private record Purpose(Node node, Dialect dialect) {}

  private record Spare(ShardConnection connection, long since) {}

  private final Meters meters;
  private final Map<Purpose, Deque<Spare>> spares = new HashMap<>();
  private final Set<Watch> watches = new HashSet<>();

  public WatchConnections(Router router) {
    this.meters = router.lane().meters();
    router.lane().everyTick(this::closeUnused);
    router.whenFollowing((routes, earlier) -> watches.forEach(watch -> watch.follow(routes)));
  }

  ShardConnection borrow(Watch watch, Routes routes, Node node, Dialect dialect) {
    if (meters.get(Meter.WATCH_CONNECTIONS) >= MAX_LENT) {
      throw new Refusal("ERR max number of clients in WATCH reached: " + MAX_LENT);
    }
    meters.add(Meter.WATCH_CONNECTIONS, 1);
    watches.add(watch);
    Deque<Spare> own = spares.getOrDefault(new Purpose(node, dialect), new ArrayDeque<>());
    for (Spare spare = own.pollLast(); spare != null; spare = own.pollLast()) {
      if (spare.connection().connected() && !spare.connection().retired()) {
        return spare.connection();
      }
      spare.connection().retire();
    }
    return routes.open(node, dialect);
  }

  /** Takes back a connection that watches nothing, or has been told to stop. */
  void giveBack(Node node, Dialect dialect, ShardConnection connection) {
    meters.add(Meter.WATCH_CONNECTIONS, -1);
    if (connection.connected()) {
      spares
          .computeIfAbsent(new Purpose(node, dialect), none -> new ArrayDeque<>())
          .add(new Spare(connection, System.nanoTime()));
    } else {
      connection.retire();
    }
  }

  void forget(Watch watch) {
    watches.remove(watch);
  }

  private void closeUnused(long now) {
    for (Deque<Spare> own : spares.values()) {
      own.stream()
          .filter(spare -> now - spare.since() > KEEP_NANOS || !spare.connection().connected())
          .forEach(spare -> spare.connection().retire());
      own.removeIf(spare -> spare.connection().retired());
    }
    spares.values().removeIf(Deque::isEmpty);
  }
}
