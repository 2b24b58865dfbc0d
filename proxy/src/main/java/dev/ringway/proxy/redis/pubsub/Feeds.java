package dev.ringway.proxy.redis.pubsub;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.redis.shard.Heartbeat;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Subscribes on every node, since a script may publish on any, and merges what they send.
 *
 * <p>A node that joins is subscribed to before the view that announces it is acknowledged, and a
 * message is published on one node only, so a change neither drops nor repeats one. It could
 * reorder them, because each node has its own connection. So a message from after a switch waits
 * until every node's messages from before it have been passed on. An {@link EpochNotice} marks that
 * point in each node's stream, and also says whose keys its notifications were about.
 */
final class Feeds {
  private static final int REMEMBERED_VIEWS = 16;
  private static final int MAX_WAITING_BYTES = 32 << 20;
  private static final long HEARTBEAT_NANOS = Duration.ofSeconds(1).toNanos();

  private record Arrival(Node node, Message message) {}

  private final Dialect dialect;
  private final Supplier<Stream<Topic>> topics;
  private final Deliveries deliveries;
  private final Map<Node, Feed> feeds = new LinkedHashMap<>();
  private final NavigableMap<Long, Era> eras = new TreeMap<>();
  private final NavigableMap<Long, List<Arrival>> waiting = new TreeMap<>();
  private long waitingBytes;
  private long beatAt = System.nanoTime();

  /** The switches that the messages of every connected node have come past. */
  private long switchesPassed;

  Feeds(
      Router router,
      Dialect dialect,
      Supplier<Stream<Topic>> topics,
      Function<Topic, Set<Session>> subscribers) {
    this.dialect = dialect.with(Dialect.Use.LISTENING);
    this.topics = topics;
    this.deliveries = new Deliveries(router.lane(), subscribers, this::pause);
    router.whenFollowing(this::follow);
    router.lane().everyTick(this::tick);
  }

  /** Starts connecting if need be, and returns the owners' connections that are still at it. */
  List<ShardConnection> connect(Routes routes) {
    if (feeds.isEmpty()) {
      open(routes);
    }
    return feeds.values().stream()
        .filter(feed -> feed.connecting() && holdsKeys(feed))
        .map(Feed::connection)
        .toList();
  }

  /**
   * Subscribes and unsubscribes on the nodes that are up; the others learn of it when they return.
   *
   * @return a node's refusal, if there is one, once those that hold keys have answered and what
   *     they published before has been delivered
   */
  CompletableFuture<Optional<byte[]>> change(List<Topic> added, List<Topic> dropped) {
    Gather gather = new Gather(problem -> Resp.ok());
    for (Feed feed : feeds.values()) {
      if (feed.connection().connected() && !feed.connection().retired()) {
        Supplier<Receiver> receiver = holdsKeys(feed) ? gather::part : () -> Receiver.NOBODY;
        added.forEach(topic -> feed.send(topic, true, receiver.get()));
        dropped.forEach(topic -> feed.send(topic, false, receiver.get()));
      }
    }
    return gather.replies().thenApply(Resp::firstError).thenCompose(deliveries::inTurn);
  }

  Stream<Topic> topics() {
    return topics.get();
  }

  long epoch() {
    return eras.lastKey();
  }

  void arrived(Feed feed, Message message) {
    Era era = eraOf(feed.epoch());
    if (era != null && era.switches() <= switchesPassed) {
      pass(era, feed.node(), message);
      return;
    }
    waiting
        .computeIfAbsent(feed.epoch(), epoch -> new ArrayList<>())
        .add(new Arrival(feed.node(), message));
    waitingBytes += message.frame().length;
    release();
  }

  /** A node's messages have reached a later epoch, or will come no more. */
  void progressed() {
    switchesPassed = latest().switches();
    for (Feed feed : feeds.values()) {
      Era era = eraOf(feed.epoch());
      if (era != null && feed.connection().connected()) {
        switchesPassed = Math.min(switchesPassed, era.switches());
      }
    }
    release();
  }

  private void pause(boolean paused) {
    feeds.values().forEach(feed -> feed.connection().pauseReading(paused));
  }

  private void release() {
    while (!waiting.isEmpty()) {
      Era era = eraOf(waiting.firstKey());
      // If a frozen node keeps too much waiting, disorder is the lesser harm.
      if ((era == null || era.switches() > switchesPassed) && waitingBytes <= MAX_WAITING_BYTES) {
        return;
      }
      for (Arrival arrival : waiting.pollFirstEntry().getValue()) {
        waitingBytes -= arrival.message().frame().length;
        pass(era == null ? latest() : era, arrival.node(), arrival.message());
      }
    }
  }

  private void pass(Era era, Node node, Message message) {
    if (era.shows(node, message)) {
      deliveries.add(message);
    }
  }

  /**
   * Returns the view that routes as an epoch does, or null if that is not known yet. Owners change
   * only right after a view that holds, and no such view is skipped, since it must be acknowledged.
   */
  private @Nullable Era eraOf(long epoch) {
    Map.Entry<Long, Era> known = eras.ceilingEntry(epoch);
    return known != null ? known.getValue() : latest().holds() ? null : latest();
  }

  private Era latest() {
    return eras.lastEntry().getValue();
  }

  private boolean holdsKeys(Feed feed) {
    return latest().state().routing().node(feed.node().name()).isPresent();
  }

  private void open(Routes routes) {
    for (Node node : routes.nodes()) {
      Feed feed = feeds.get(node);
      if (feed == null || feed.connection().retired()) {
        feeds.put(node, new Feed(node, routes.open(node, dialect), this));
      }
    }
  }

  private void follow(Routes routes, InFlight earlier) {
    eras.put(routes.epoch(), Era.after(eras.isEmpty() ? null : latest(), routes));
    if (eras.size() > REMEMBERED_VIEWS || (feeds.isEmpty() && eras.size() > 1)) {
      eras.pollFirstEntry();
    }
    if (!feeds.isEmpty()) {
      open(routes);
    }
    feeds.values().forEach(feed -> feed.catchUp(routes.epoch(), earlier));
    progressed();
  }

  private void tick(long now) {
    feeds.values().removeIf(feed -> feed.connection().retired() && !feed.connection().connected());
    if (now - beatAt > HEARTBEAT_NANOS) {
      beatAt = now;
      feeds.values().forEach(feed -> Heartbeat.send(feed.connection()));
    }
  }
}
