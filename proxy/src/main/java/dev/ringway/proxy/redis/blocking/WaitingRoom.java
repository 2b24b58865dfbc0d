package dev.ringway.proxy.redis.blocking;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.redis.shard.Heartbeat;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The keys that a lane's clients wait on.
 *
 * <p>Asking for a key's type over a {@link KeyTracker} shows whether it is worth a try, and has the
 * shard report its next change, which leads to the same question again. A key whose shard cannot
 * report is polled instead. So waiting costs a shard one connection however many clients wait, and
 * a key that moves is simply asked about on its new node.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class WaitingRoom {
  private static final int POLLS_PER_TICK = 1000;

  /** A shard reports no change to a stream's groups, so their readers try again this often. */
  private static final long GROUP_POLL_NANOS = Duration.ofSeconds(2).toNanos();

  private final Router router;
  private final Dialect dialect;
  private final Map<String, WaitedKey> keys = new HashMap<>();
  private final Map<Node, KeyTracker> trackers = new HashMap<>();
  private final Set<WaitedKey> polled = new LinkedHashSet<>();
  private long groupsPolledAt = System.nanoTime();

  WaitingRoom(Router router, Dialect dialect) {
    this.router = router;
    this.dialect = dialect;
    router.lane().everyTick(this::tick);
    router.whenFollowing((routes, earlier) -> router.lane().defer(this::followMoves));
  }

  void enter(BlockedClient client) {
    List<String> names = client.request().keys();
    for (int i = 0; i < names.size(); i++) {
      WaitedKey key = keys.computeIfAbsent(names.get(i), WaitedKey::new);
      key.add(client, i);
      look(key);
    }
  }

  void leave(BlockedClient client) {
    for (String name : client.request().keys()) {
      WaitedKey key = keys.get(name);
      if (key != null) {
        key.remove(client);
        if (key.deserted()) {
          keys.remove(name);
          polled.remove(key);
        }
      }
    }
  }

  void lookAgain(BlockedClient client) {
    client.request().keys().stream().map(keys::get).filter(Objects::nonNull).forEach(this::poll);
  }

  /** Has a key looked at again in a moment. */
  void poll(WaitedKey key) {
    if (!key.deserted()) {
      polled.add(key);
    }
  }

  void look(WaitedKey key) {
    if (key.deserted()) {
      return;
    }
    Routes routes = router.routes();
    Node node = routes.ownerOf(routes.key(key.bytes()));
    key.watchOn(node);
    KeyTracker tracker = trackers.get(node);
    if (tracker == null || tracker.connection().retired()) {
      tracker = new KeyTracker(routes.open(node, dialect.with(Dialect.Use.LISTENING)), this, node);
      trackers.put(node, tracker);
    }
    ShardConnection connection = tracker.connection();
    if (!tracker.tracking() || !connection.accepts(routes.epoch())) {
      poll(key);
      connection = routes.to(node, dialect);
    }
    if (connection.accepts(routes.epoch())) {
      Gather gather = new Gather(Resp::problem);
      connection.send(Resp.command("TYPE", key.bytes()), gather.part(), InFlight.UNCOUNTED);
      gather.replies().thenAccept(replies -> seen(key, replies.get(0)));
    }
  }

  void changed(String name) {
    WaitedKey key = keys.get(name);
    if (key != null) {
      look(key);
    }
  }

  /** Has all keys of a node looked at again, since any of them may have changed. */
  void lostTrackOf(Node node) {
    keys.values().stream().filter(key -> node.equals(key.watchedOn())).forEach(this::poll);
  }

  private void seen(WaitedKey key, byte[] type) {
    if (Resp.isError(type)) {
      poll(key);
    } else {
      key.serve(Resp.textOf(type));
    }
  }

  private void followMoves() {
    Routes routes = router.routes();
    trackers.values().removeIf(tracker -> tracker.connection().retired());
    List.copyOf(keys.values()).stream()
        .filter(key -> !routes.ownerOf(routes.key(key.bytes())).equals(key.watchedOn()))
        .forEach(this::look);
  }

  private void tick(long now) {
    if (now - groupsPolledAt > GROUP_POLL_NANOS) {
      groupsPolledAt = now;
      keys.values().stream().filter(WaitedKey::hasGroupReaders).forEach(this::poll);
      trackers.values().forEach(tracker -> Heartbeat.send(tracker.connection()));
    }
    List<WaitedKey> due = polled.stream().limit(POLLS_PER_TICK).toList();
    due.forEach(polled::remove);
    due.forEach(this::look);
  }
}
