package dev.ringway.proxy.server;

import dev.ringway.proxy.resp.MalformedException;
import dev.ringway.proxy.resp.Request;
import dev.ringway.proxy.resp.RequestFramer;
import dev.ringway.proxy.resp.RequestFramer.Limits;
import dev.ringway.proxy.resp.Resp;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's connection. It is read only while its requests can go on and its replies can leave.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Client extends ChannelInboundHandlerAdapter implements Lane.Flushable {
  private static final Logger LOG = LoggerFactory.getLogger(Client.class);

  /** How long a client may take to log in, or stall in mid-request or with replies unread. */
  private static final long STALL_NANOS = Duration.ofSeconds(60).toNanos();

  final Lane lane;
  final long id;
  final Outbox outbox;
  final Gate.Ticket ticket = new Gate.Ticket();
  boolean authenticated;
  byte @Nullable [] name;
  @Nullable Transaction transaction;

  private final Channel channel;
  private final RequestFramer framer = new RequestFramer();
  private final Inbox inbox;
  private final long connectedAt = System.nanoTime();
  private long heldBytes;
  private long activity;
  private long activitySeen;
  private long activityAtDrain = -1;
  private long activeAt = connectedAt;
  private boolean dirty;

  /** A whole request, or the chance of one, is waiting in the inbox. */
  private boolean paused;

  /** No more input is taken; the connection closes once all that was taken is answered. */
  private boolean finishing;

  private boolean inputEnded;
  private boolean quit;
  private boolean closed;

  Client(Lane lane, Channel channel, long id) {
    this.lane = lane;
    this.channel = channel;
    this.id = id;
    this.authenticated = lane.settings.password() == null;
    this.inbox = new Inbox(this);
    this.outbox = new Outbox(this, channel);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf input = (ByteBuf) message;
    try {
      activity++;
      while (input.isReadable() && !finishing) {
        int length = Math.min(input.readableBytes(), Lane.READ_BYTES);
        byte[] scratch = lane.requestScratch;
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
    if (!(failure instanceof IOException || failure.getCause() instanceof IOException)) {
      LOG.warn("Closing client {} after an unexpected failure", id, failure);
    }
    close();
  }

  /** Has {@link #flush} called after this round of reads. */
  void stir() {
    activity++;
    if (!dirty) {
      dirty = true;
      lane.flushSoon(this);
    }
  }

  @Override
  public void flush() {
    try {
      if (paused && !closed) {
        processInbox();
      }
    } catch (RuntimeException e) {
      LOG.warn("Closing client {} after an unexpected failure", id, e);
      close();
    }
    dirty = false;
    if (closed) {
      return;
    }
    outbox.flush();
    adjustReading();
    if (finishing && !paused) {
      outbox.closeWhenSent();
    }
  }

  /** Takes no more input, and closes once what has been received is answered. */
  void finish() {
    finishing = true;
    stir();
  }

  /** Finishes if nothing is under way, and nothing has happened since the last call. */
  void finishIfIdle() {
    if (!finishing && activity == activityAtDrain && inbox.isEmpty() && !outbox.owesReplies()) {
      finish();
    }
    activityAtDrain = activity;
  }

  /** Ignores even the requests that have been received, and closes once the replies have left. */
  void quit() {
    quit = true;
    finish();
  }

  void turnAway(String error) {
    lane.meters.errors.increment();
    outbox.add(Resp.error(error));
    quit();
  }

  /** Counts memory held for this client, which may get it evicted. */
  void hold(long bytes) {
    if (!closed) {
      heldBytes += bytes;
      lane.hold(bytes);
    }
  }

  long heldBytes() {
    return heldBytes;
  }

  boolean closed() {
    return closed;
  }

  void patrol(long now) {
    long seen = activity + outbox.progress();
    if (seen != activitySeen || !(outbox.hasUnsent() || (!paused && !inbox.isEmpty()))) {
      activitySeen = seen;
      activeAt = now;
    }
    if (now - (authenticated ? activeAt : connectedAt) > STALL_NANOS) {
      evict(authenticated ? "it stalled" : "it did not log in");
    }
  }

  void evict(String reason) {
    LOG.warn("Disconnecting client {} at {}: {}", id, channel.remoteAddress(), reason);
    lane.meters.evictions.increment();
    close();
  }

  private void close() {
    if (!closed) {
      hold(-heldBytes);
      closed = true;
      finishing = true;
      quit = true;
      transaction = null;
      inbox.clear();
      outbox.clear();
      lane.remove(this);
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

  /** Dispatches requests until one has to wait, and returns where that one starts. */
  private int process(byte[] bytes, int start, int end) {
    int at = start;
    int commands = 0;
    paused = false;
    try {
      while (at < end && !quit) {
        if (ticket.waiting() || outbox.full()) {
          paused = true;
          break;
        }
        if (!framer.frame(bytes, at, end, authenticated ? Limits.USUAL : Limits.BEFORE_AUTH)) {
          break;
        }
        Request request = framer.request();
        if (request.count() == 0 || lane.dispatcher.dispatch(this, request)) {
          commands += Math.min(1, request.count());
          at += framer.advance();
          ticket.clear();
        }
      }
    } catch (MalformedException e) {
      turnAway("ERR Protocol error: " + e.getMessage());
    }
    lane.meters.commands.add(commands);
    adjustReading();
    return quit ? end : at;
  }
}
