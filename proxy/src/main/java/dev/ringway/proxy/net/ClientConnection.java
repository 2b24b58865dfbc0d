package dev.ringway.proxy.net;

import dev.ringway.proxy.metrics.Meter;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.net.SocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's connection. It is read only while its requests can go on and its replies can leave.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class ClientConnection extends ChannelInboundHandlerAdapter implements Waiter {
  private static final Logger LOG = LoggerFactory.getLogger(ClientConnection.class);

  /** How long a client may take to log in, or stall in mid-request or with replies unread. */
  private static final long STALL_NANOS = Duration.ofSeconds(60).toNanos();

  private final Lane lane;
  private final Channel channel;
  private final long id;
  private final Inbox inbox;
  private final Outbox outbox;
  private final Conversation conversation;
  private final Runnable flush = this::flush;
  private final long connectedAt = System.nanoTime();
  private long heldBytes;
  private long activity;
  private long activitySeen;
  private long activityAtDrain = -1;
  private long activeAt = connectedAt;
  private long activityAtPatrol;
  private long busyAt = connectedAt;
  private int suspensions;
  private boolean settling;
  private boolean dirty;

  /** A whole request, or the chance of one, is waiting in the inbox. */
  private boolean paused;

  /** No more input is taken; the connection closes once all that was taken is answered. */
  private boolean finishing;

  private boolean inputEnded;
  private boolean quit;
  private boolean closed;

  ClientConnection(Lane lane, Channel channel, long id, ClientProtocol protocol) {
    this.lane = lane;
    this.channel = channel;
    this.id = id;
    this.inbox = new Inbox(this);
    this.outbox = new Outbox(this, lane, channel);
    this.conversation = protocol.open(this);
    LOG.debug("Accepted client {} at {}", id, channel.remoteAddress());
  }

  public long id() {
    return id;
  }

  /** Returns how large a request or a reply may be. */
  public int maxValueBytes() {
    return lane.maxValueBytes();
  }

  public Outbox outbox() {
    return outbox;
  }

  public boolean closed() {
    return closed;
  }

  /** Returns whether no more requests will be read. */
  public boolean finishing() {
    return finishing;
  }

  public @Nullable SocketAddress remoteAddress() {
    return channel.remoteAddress();
  }

  public @Nullable SocketAddress localAddress() {
    return channel.localAddress();
  }

  public Duration age() {
    return Duration.ofNanos(System.nanoTime() - connectedAt);
  }

  /** Returns for about how long nothing has come or gone. */
  public Duration idle() {
    return Duration.ofNanos(activity == activityAtPatrol ? System.nanoTime() - busyAt : 0);
  }

  /** Returns whether the next request may be taken. If not, it is offered again when it may. */
  public boolean ready() {
    settling = settling && outbox.owesReplies();
    paused = !quit && (suspensions > 0 || settling || outbox.full());
    return !quit && !paused;
  }

  /** Returns whether no reply is owed. If one is, the client is not ready until none is. */
  public boolean settled() {
    settling = outbox.owesReplies();
    return !settling;
  }

  @Override
  public void suspend() {
    suspensions++;
  }

  @Override
  public void resume() {
    suspensions--;
    stir();
  }

  /** Ignores even the requests that have been received, and closes once the replies have left. */
  public void quit() {
    quit = true;
    finish();
  }

  /** Counts memory held for this client, which may get it evicted. */
  public void hold(long bytes) {
    if (!closed) {
      heldBytes += bytes;
      lane.hold(bytes);
    }
  }

  /** Counts a problem, and returns the reply that tells the client of it. */
  public byte[] error(String problem) {
    lane.meters().add(Meter.ERRORS, 1);
    return conversation.error(problem);
  }

  /** Closes at once, because of a failure that only a fault in the proxy explains. */
  public void abort(Throwable failure) {
    LOG.warn("Closing client {} after an unexpected failure", id, failure);
    close();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf input = (ByteBuf) message;
    try {
      activity++;
      while (input.isReadable() && !finishing) {
        int length = Math.min(input.readableBytes(), Lane.READ_BYTES);
        byte[] scratch = lane.requestScratch();
        input.readBytes(scratch, 0, length);
        if (inbox.isEmpty()) {
          int taken = process(scratch, 0, length);
          inbox.append(scratch, taken, length - taken);
        } else {
          inbox.append(scratch, 0, length);
          processInbox();
        }
      }
    } finally {
      input.release();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      lane.meters().add(Meter.CLIENT_HANG_UPS, 1);
      inputEnded = true;
      finish();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    close();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    lane.meters().add(Meter.CLIENT_FAILURES, 1);
    if (failure instanceof IOException || failure.getCause() instanceof IOException) {
      close();
    } else {
      abort(failure);
    }
  }

  /** Has {@link #flush} called after this round of reads. */
  void stir() {
    activity++;
    if (!dirty) {
      dirty = true;
      lane.defer(flush);
    }
  }

  /** Takes no more input, and closes once what has been received is answered. */
  void finish() {
    if (!finishing) {
      finishing = true;
      conversation.inputEnded();
    }
    stir();
  }

  /** Finishes if nothing is under way, and nothing has happened since the last call. */
  void finishIfIdle() {
    if (!finishing && activity == activityAtDrain && inbox.isEmpty() && !outbox.owesReplies()) {
      finish();
    }
    activityAtDrain = activity;
  }

  void turnAway(String problem) {
    outbox.add(error(problem));
    quit();
  }

  public long heldBytes() {
    return heldBytes;
  }

  void patrol(long now) {
    if (activity != activityAtPatrol) {
      activityAtPatrol = activity;
      busyAt = now;
    }
    long seen = activity + outbox.progress();
    if (seen != activitySeen || !(outbox.hasUnsent() || (!paused && !inbox.isEmpty()))) {
      activitySeen = seen;
      activeAt = now;
    }
    boolean loggedIn = conversation.loggedIn();
    if (now - (loggedIn ? activeAt : connectedAt) > STALL_NANOS) {
      evict(loggedIn ? "it stalled" : "it did not log in");
    }
  }

  void evict(String reason) {
    LOG.warn("Disconnecting client {} at {}: {}", id, channel.remoteAddress(), reason);
    lane.meters().add(Meter.EVICTIONS, 1);
    close();
  }

  private void flush() {
    try {
      if (paused && !closed) {
        processInbox();
      }
    } catch (RuntimeException e) {
      abort(e);
    }
    dirty = false;
    if (closed) {
      return;
    }
    outbox.endRound();
    adjustReading();
    if (finishing && !paused && suspensions == 0) {
      outbox.closeWhenSent();
    }
  }

  /** Closes at once, whatever is unanswered. */
  public void close() {
    if (!closed) {
      LOG.debug("Closed client {}", id);
      hold(-heldBytes);
      closed = true;
      finishing = true;
      quit = true;
      inbox.clear();
      outbox.clear();
      lane.remove(this);
      lane.defer(conversation::closed);
      channel.close();
    }
  }

  /** A finishing client is read to no purpose, but closing with input unread would lose replies. */
  private void adjustReading() {
    if (!inputEnded && !closed) {
      channel.config().setAutoRead(!paused || finishing);
    }
  }

  private void processInbox() {
    inbox.skipTo(process(inbox.bytes(), inbox.start(), inbox.end()));
  }

  /** Has requests taken until one must wait, and returns where that one starts. */
  private int process(byte[] bytes, int start, int end) {
    int at = end;
    paused = false;
    outbox.beginBatch();
    try {
      at = conversation.take(bytes, start, end);
    } catch (MalformedException e) {
      lane.meters().add(Meter.CLIENT_FAILURES, 1);
      turnAway("Protocol error: " + e.getMessage());
    }
    adjustReading();
    return quit ? end : at;
  }
}
