package dev.ringway.proxy.server;

import dev.ringway.proxy.resp.MalformedException;
import dev.ringway.proxy.resp.ReplyFramer;
import dev.ringway.store.spi.ShardContext;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A lane's one pipelined connection to a shard, kept open. When it breaks, every command in flight
 * fails, since nobody knows whether it ran; until it is back, new ones fail at once.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Upstream implements Lane.Flushable {
  private static final Logger LOG = LoggerFactory.getLogger(Upstream.class);
  private static final int MAX_IN_FLIGHT = 100_000;
  private static final long RETRY_NANOS = Duration.ofMillis(100).toNanos();
  private static final int SAMPLE_EVERY = 16;

  /** Takes one reply, perhaps in pieces, or a failure in its place. */
  interface Receiver {
    Receiver NOBODY =
        new Receiver() {
          @Override
          public void accept(byte[] bytes, int from, int length, boolean last) {}

          @Override
          public void fail(String error) {}
        };

    void accept(byte[] bytes, int from, int length, boolean last);

    void fail(String error);
  }

  final Lane lane;
  final ShardContext context;

  /** The scripts that have been loaded over this connection. */
  final Set<Scripts.Script> scripts = Collections.newSetFromMap(new WeakHashMap<>());

  private final Queue<Receiver> receivers = new ArrayDeque<>();
  private final Queue<Routes> routesInFlight = new ArrayDeque<>();
  private final List<Client> waiting = new ArrayList<>();
  private ReplyFramer framer = new ReplyFramer();
  private @Nullable Dial dial;
  private volatile @Nullable Channel channel;
  private @Nullable ByteBuf buffer;
  private @Nullable String failure;
  private long timeoutNanos;
  private long lowestEpoch;
  private long retryAt = System.nanoTime();
  private long heardAt;
  private long batches;
  private boolean sampling;
  private boolean dirty;
  private boolean retired;

  Upstream(Lane lane, ShardContext context) {
    this.lane = lane;
    this.context = context;
    this.timeoutNanos = lane.settings.timeout().toNanos();
    lane.meters.upstreams.add(this);
  }

  String name() {
    return context.node().name();
  }

  boolean connected() {
    return channel != null;
  }

  /** Returns whether a command of this epoch can be sent now. */
  boolean accepts(long epoch) {
    Channel open = channel;
    return open != null
        && epoch >= lowestEpoch
        && open.isWritable()
        && receivers.size() < MAX_IN_FLIGHT;
  }

  /** Returns whether the shard has seen a later epoch than this. */
  boolean isAheadOf(long epoch) {
    return channel != null && epoch < lowestEpoch;
  }

  /** Returns why the shard is down, or null if it is up or may be in a moment. */
  @Nullable String failure() {
    return failure;
  }

  /** Wakes the client when this is worth asking again. */
  void await(Client client) {
    waiting.add(client);
    connectIfDue(System.nanoTime());
  }

  /** Queues one command. The caller has seen {@link #accepts} in this same turn of the lane. */
  void send(byte[] bytes, int from, int length, Receiver receiver, Routes routes) {
    if (receivers.isEmpty()) {
      heardAt = System.nanoTime();
      sampling = ++batches % SAMPLE_EVERY == 1;
    }
    receivers.add(receiver);
    routesInFlight.add(routes);
    routes.enter();
    Channel open = Objects.requireNonNull(channel);
    ByteBuf pending = buffer != null ? buffer : open.alloc().ioBuffer(Math.max(length, 4096));
    buffer = pending.writeBytes(bytes, from, length);
    if (pending.readableBytes() >= Lane.READ_BYTES) {
      // Handed over but not flushed: it counts against writability, and cannot fail in
      // mid-dispatch.
      open.write(pending, open.voidPromise());
      buffer = null;
    }
    if (!dirty) {
      dirty = true;
      lane.flushSoon(this);
    }
  }

  @Override
  public void flush() {
    dirty = false;
    Channel open = channel;
    if (open != null) {
      if (buffer != null) {
        open.write(buffer, open.voidPromise());
        buffer = null;
      }
      open.flush();
    }
  }

  /** Takes bytes from the shard. */
  void receive(byte[] bytes, int length) throws MalformedException {
    long now = System.nanoTime();
    if (sampling) {
      sampling = false;
      lane.meters.roundTrips.accept(now - heardAt);
    }
    heardAt = now;
    for (int at = 0; at < length; ) {
      int end = framer.scan(bytes, at, length);
      if (end < 0) {
        receivers.element().accept(bytes, at, length - at, false);
        return;
      }
      routesInFlight.remove().leave();
      receivers.remove().accept(bytes, at, end - at, true);
      at = end;
    }
    wakeAll();
  }

  /** Takes over the connection that a dial has made. */
  void opened(Channel open, long lowest, Optional<Duration> timeout) {
    timeoutNanos = timeout.orElse(lane.settings.timeout()).toNanos();
    if (failure != null) {
      LOG.info("Node '{}' is back", name());
    }
    channel = open;
    lowestEpoch = lowest;
    failure = null;
    wakeAll();
  }

  /** Ends the connection or the dial. */
  void broke(String problem, boolean timedOut) {
    boolean wasOpen = channel != null;
    Dial ended = dial;
    dial = null;
    channel = null;
    if (ended != null) {
      ended.cancel();
    }
    if (buffer != null) {
      buffer.release();
      buffer = null;
    }
    framer = new ReplyFramer();
    scripts.clear();
    // A connection that was merely closed may well reopen, so commands wait for that attempt.
    if (timedOut || !wasOpen) {
      if (failure == null && !retired) {
        LOG.warn(problem);
      }
      failure = "ERR " + problem;
      retryAt = System.nanoTime() + RETRY_NANOS;
    }
    while (!receivers.isEmpty()) {
      routesInFlight.remove().leave();
      receivers.remove().fail("ERR " + problem + "; the command may or may not have run");
    }
    wakeAll();
  }

  void wakeAll() {
    if (!waiting.isEmpty()) {
      waiting.forEach(client -> Gate.wake(client, null));
      waiting.clear();
    }
  }

  /** Closes once the commands in flight are answered, since the node has left. */
  void retire() {
    retired = true;
    wakeAll();
  }

  void tick(long now) {
    if (retired && receivers.isEmpty()) {
      broke("retired", false);
      lane.meters.upstreams.remove(this);
    } else if (dial != null
        && (channel == null || !receivers.isEmpty())
        && now - heardAt > limit()) {
      broke(context.says("did not answer within " + limit() / 1_000_000 + " ms"), true);
    } else {
      connectIfDue(now);
    }
  }

  /**
   * Connecting may include a name lookup, TLS and a question to the registry, so it gets longer.
   */
  private long limit() {
    return channel != null ? timeoutNanos : Math.max(timeoutNanos, Duration.ofSeconds(2).toNanos());
  }

  private void connectIfDue(long now) {
    if (dial == null && !retired && now - retryAt >= 0) {
      heardAt = now;
      Dial started = new Dial(this);
      dial = started;
      started.start();
    }
  }
}
