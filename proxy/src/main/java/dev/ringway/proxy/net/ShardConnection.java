package dev.ringway.proxy.net;

import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.metrics.NodeMeter;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A pipelined connection to a shard, kept open. When it breaks, every command in flight fails,
 * since nobody knows whether it ran; until it is back, new ones fail at once.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class ShardConnection implements Meters.Probe {
  private static final Logger LOG = LoggerFactory.getLogger(ShardConnection.class);
  private static final int MAX_IN_FLIGHT = 100_000;
  private static final long RETRY_NANOS = Duration.ofMillis(100).toNanos();
  private static final int SAMPLE_EVERY = 16;

  private final Lane lane;
  private final ShardEndpoint endpoint;
  private final Duration usualTimeout;
  private final Traffic traffic;
  private final Runnable flush = this::flush;
  private final Queue<Receiver> receivers = new ArrayDeque<>();
  private final Queue<InFlight> counts = new ArrayDeque<>();
  private final List<Runnable> waiting = new ArrayList<>();
  private Runnable whenOpened = () -> {};
  private @Nullable Notices notices;
  private @Nullable ShardSocket socket;
  private volatile @Nullable Channel channel;
  private @Nullable ByteBuf buffer;
  private @Nullable String failure;
  private @Nullable String stall;
  private long timeoutNanos;
  private long lowestEpoch;
  private long retryAt = System.nanoTime();
  private long heardAt;
  private long batches;
  private long openings;
  private boolean inReply;
  private boolean sampling;
  private boolean dirty;
  private boolean retired;

  /** Makes one, which connects when it is first awaited or ticked. */
  public ShardConnection(Lane lane, ShardEndpoint endpoint, Duration timeout) {
    this.lane = lane;
    this.endpoint = endpoint;
    this.traffic = new Traffic(lane.meters().node(endpoint.name()));
    this.usualTimeout = timeout;
    this.timeoutNanos = timeout.toNanos();
  }

  @Override
  public String name() {
    return endpoint.name();
  }

  @Override
  public boolean connected() {
    return channel != null;
  }

  public Lane lane() {
    return lane;
  }

  /** Returns for how long the shard may be silent. */
  public Duration timeout() {
    return Duration.ofNanos(timeoutNanos);
  }

  /** Returns what a write is to be sent with: see {@link ShardEndpoint#confirming}. */
  public Receiver confirming(Receiver receiver) {
    return endpoint.confirming(this, receiver);
  }

  /** Returns a message about the shard. */
  public String says(String problem) {
    return endpoint.says(problem);
  }

  /** Has a task run whenever a socket has opened, before anyone else can send on it. */
  public void whenOpened(Runnable task) {
    whenOpened = task;
  }

  /** Lets the shard speak unasked. */
  public void listen(ShardListener listener) {
    notices = new Notices(listener, lane.maxValueBytes());
  }

  /** Stops reading, or goes on. The shard is not blamed for its silence up to now. */
  public void pauseReading(boolean paused) {
    Channel open = channel;
    if (open != null) {
      open.config().setAutoRead(!paused);
      sampling = false;
      heardAt = System.nanoTime();
    }
  }

  public boolean retired() {
    return retired;
  }

  /** Returns whether no command is in flight. */
  public boolean idle() {
    return receivers.isEmpty();
  }

  /** Returns how often it has connected. What a shard knew of an earlier socket is gone. */
  public long openings() {
    return openings;
  }

  /** Returns whether a command of this epoch can be sent now. */
  public boolean accepts(long epoch) {
    Channel open = channel;
    return open != null
        && stall == null
        && epoch >= lowestEpoch
        && open.isWritable()
        && receivers.size() < MAX_IN_FLIGHT;
  }

  /** Returns whether the shard has seen a later epoch than this. */
  public boolean isAheadOf(long epoch) {
    return channel != null && epoch < lowestEpoch;
  }

  /** Returns why the shard is down, or null if it is up or may be in a moment. */
  public @Nullable String failure() {
    return stall != null ? stall : failure;
  }

  /** Counts a request that was not sent because of the {@link #failure}. */
  public void countRefusal() {
    traffic.refused();
  }

  /** Refuses further commands, for this reason, until the shard is heard from or given up. */
  public void stall(String reason) {
    stall = reason;
  }

  public boolean stalled() {
    return stall != null;
  }

  /** Returns the time since which it has been waiting for the shard, if it is not idle. */
  public long heardAt() {
    return heardAt;
  }

  /** Runs a task, in a later turn, when this is worth asking again. */
  public void await(Runnable task) {
    waiting.add(task);
    connectIfDue(System.nanoTime());
  }

  /** Queues one command. The caller has seen {@link #accepts} in this same turn of the lane. */
  public void send(byte[] bytes, int from, int length, Receiver receiver, InFlight count) {
    if (receivers.isEmpty()) {
      heardAt = System.nanoTime();
      sampling = ++batches % SAMPLE_EVERY == 1;
    }
    receivers.add(receiver);
    counts.add(count);
    count.enter();
    traffic.sent(length);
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
      lane.defer(flush);
    }
  }

  public void send(byte[] command, Receiver receiver, InFlight count) {
    send(command, 0, command.length, receiver, count);
  }

  /** Moves on to a later epoch: see {@link ShardEndpoint#advance}. */
  public void advance(long epoch, InFlight earlier) {
    if (socket != null && !retired) {
      endpoint.advance(this, epoch, earlier);
    }
  }

  /** Starts the attempt to connect that is under way afresh, but not its clock. */
  public void dialAgain() {
    dropSocket();
    dial();
  }

  /** Gives up the socket, and with it the commands in flight. */
  public void reconnect(String problem) {
    broke(problem, NodeMeter.ERRORS);
  }

  /** Closes for good, once the commands in flight are answered. */
  public void retire() {
    retired = true;
    wakeAll();
  }

  /** Minds the timeout and reconnects, and returns false once it has closed for good. */
  public boolean tick(long now) {
    if (retired && receivers.isEmpty()) {
      dropSocket();
      failure = says("has left the cluster");
      afterLoss(failure);
      traffic.report(0, false);
      return false;
    }
    traffic.report(receivers.size(), channel != null);
    if (socket != null && endpoint.misdirected()) {
      if (channel == null) {
        dialAgain();
      } else {
        reconnect(says("has another primary"));
      }
    }
    if (socket != null && (channel == null || !receivers.isEmpty()) && now - heardAt > limit()) {
      // Clients that were written for twemproxy look for the last words.
      String problem = "did not answer within " + limit() / 1_000_000 + " ms: Connection timed out";
      broke(says(problem), NodeMeter.TIMEOUTS);
    } else {
      connectIfDue(now);
    }
    return true;
  }

  /** Notes that bytes have come from the shard. */
  void heard() {
    long now = System.nanoTime();
    if (sampling) {
      sampling = false;
      lane.meters().roundTrip(name(), now - heardAt);
    }
    heardAt = now;
    stall = null;
  }

  /** Takes a piece of the next reply. */
  void receive(byte[] bytes, int from, int length, boolean last) throws MalformedException {
    traffic.received(length, last);
    if (notices == null) {
      if (!inReply) {
        endpoint.replyBegins(this, bytes, from, length);
      }
      inReply = !last;
      answer(bytes, from, length, last);
      return;
    }
    byte[] reply = notices.sift(bytes, from, length, last);
    if (reply != null) {
      answer(reply, 0, reply.length, true);
    }
  }

  private void answer(byte[] bytes, int from, int length, boolean last) {
    if (last) {
      counts.remove().leave();
      receivers.remove().accept(bytes, from, length, true);
    } else {
      receivers.element().accept(bytes, from, length, false);
    }
  }

  /** Takes over a socket that has shaken hands. */
  void opened(Channel open, long lowest, Optional<Duration> timeout) {
    timeoutNanos = timeout.orElse(usualTimeout).toNanos();
    if (failure != null) {
      LOG.info("Node '{}' is back", name());
    }
    channel = open;
    lowestEpoch = lowest;
    failure = null;
    openings++;
    whenOpened.run();
    wakeAll();
  }

  /** Ends the socket, open or not. */
  void broke(String problem, NodeMeter how) {
    boolean wasOpen = channel != null;
    traffic.broke(how, wasOpen, !receivers.isEmpty());
    endpoint.broke();
    dropSocket();
    // A connection that was merely closed may well reopen, so commands wait for that attempt.
    if (how == NodeMeter.TIMEOUTS || !wasOpen) {
      if (failure == null && !retired) {
        LOG.warn(problem);
      }
      failure = problem;
      retryAt = System.nanoTime() + RETRY_NANOS;
    }
    afterLoss(problem);
  }

  private void afterLoss(String problem) {
    while (!receivers.isEmpty()) {
      counts.remove().leave();
      receivers.remove().fail(problem + "; the command may or may not have run");
    }
    if (notices != null) {
      notices.interrupt();
    }
    wakeAll();
  }

  void wakeAll() {
    if (!waiting.isEmpty()) {
      waiting.forEach(lane::defer);
      waiting.clear();
    }
  }

  private void dropSocket() {
    ShardSocket ended = socket;
    socket = null;
    inReply = false;
    stall = null;
    channel = null;
    if (ended != null) {
      ended.cancel();
    }
    if (buffer != null) {
      buffer.release();
      buffer = null;
    }
  }

  private void flush() {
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

  /**
   * Connecting may include a name lookup, TLS and a question to the registry, so it gets longer.
   */
  private long limit() {
    return channel != null ? timeoutNanos : Math.max(timeoutNanos, Duration.ofSeconds(2).toNanos());
  }

  private void connectIfDue(long now) {
    if (socket == null && !retired && now - retryAt >= 0 && !lane.loop().isShuttingDown()) {
      heardAt = now;
      dial();
    }
  }

  private void dial() {
    ShardSocket started = new ShardSocket(this, lane, endpoint);
    socket = started;
    started.start();
  }
}
