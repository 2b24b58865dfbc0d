package dev.ringway.proxy.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslHandler;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A client's replies, which leave in the order of its requests.
 *
 * <p>A shard's connection is shared, so it is never paused for one slow client. Instead the
 * client's requests are paused: when its unsent replies pile up, and when those it is owed would
 * pile up if they were as large as its recent ones.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Outbox {
  /** Generous, since many client libraries write a whole pipeline before they read. */
  private static final int MAX_UNSENT_BYTES = 16 << 20;

  /** Messages cannot be paused as requests can, so a client that leaves more unread must go. */
  private static final int MAX_UNREAD_MESSAGE_BYTES = 32 << 20;

  private static final int MAX_OWED_BYTES = 8 << 20;
  private static final int MAX_OWED_REPLIES = 1024;
  private static final int BOOKKEEPING_BYTES = 96;
  private static final int USUAL_BUFFER_BYTES = 256;

  private final ClientConnection client;
  private final Lane lane;
  private final Channel channel;
  private final Queue<Reply> owed = new ArrayDeque<>();
  private final Runnable stopLingering = this::stopLingering;
  private @Nullable ByteBuf buffer;
  private int lastBufferBytes;
  private long unsentBytes;
  private long recentReplyBytes = MAX_OWED_BYTES / 4;
  private boolean inBatch;
  private boolean lingering;
  private boolean muted;
  private boolean closing;

  Outbox(ClientConnection client, Lane lane, Channel channel) {
    this.lane = lane;
    this.client = client;
    this.channel = channel;
  }

  boolean full() {
    return owed.size() >= MAX_OWED_REPLIES
        || owed.size() * recentReplyBytes > MAX_OWED_BYTES
        || unsentBytes > MAX_UNSENT_BYTES;
  }

  /** Notes that the requests from now on did not come together with the earlier ones. */
  void beginBatch() {
    inBatch = false;
  }

  /** Returns the place of the next request's reply. */
  public Reply expect() {
    return place(!muted);
  }

  /**
   * Has the replies to the requests from now on dropped, or sent again. Messages are not affected.
   */
  public void mute(boolean drop) {
    muted = drop;
  }

  private Reply place(boolean wanted) {
    Reply reply = new Reply(client, wanted, !inBatch);
    inBatch = true;
    if (!client.closed()) {
      owed.add(reply);
    }
    client.hold(BOOKKEEPING_BYTES);
    return reply;
  }

  /** Answers the next request at once. */
  public void add(byte[] reply) {
    expect().complete(reply);
  }

  /** Sends a message that no request asked for, after the replies that are owed. */
  public void push(byte[] message) {
    if (closing || client.closed()) {
      return;
    }
    if (unsentBytes > MAX_UNREAD_MESSAGE_BYTES) {
      client.evict("it did not read its messages");
    } else if (!owed.isEmpty()) {
      place(true).complete(message);
    } else {
      write(message, 0, message.length);
      client.stir();
    }
  }

  /** Sends a whole reply on without a copy of its own, if it is next in line. */
  boolean offer(Reply reply, byte[] bytes, int from, int length) {
    if (owed.peek() != reply) {
      return false;
    }
    if (reply.wanted()) {
      write(bytes, from, length);
    }
    sent(length);
    advance();
    return true;
  }

  /** Sends the finished replies that are next in line. */
  void advance() {
    for (Reply next = owed.peek(); next != null && next.done(); next = owed.peek()) {
      int size = next.size();
      for (byte[] part : next.take()) {
        if (next.wanted()) {
          write(part, 0, part.length);
        }
      }
      sent(size);
    }
  }

  /**
   * Sends what has been written. Requests that came together go to several shards, and a write for
   * each shard's answer would cost more than all else, so their replies wait a moment for the last.
   */
  void endRound() {
    Reply next = owed.peek();
    if (buffer != null && next != null && !next.beginsBatch()) {
      lingering = lingering || lane.linger(capacity(), stopLingering);
      if (lingering) {
        return;
      }
    }
    flush();
  }

  boolean owesReplies() {
    return !owed.isEmpty();
  }

  boolean hasUnsent() {
    return unsentBytes > 0;
  }

  /** Returns a number that changes while bytes are leaving. */
  long progress() {
    ChannelOutboundBuffer pending = channel.unsafe().outboundBuffer();
    return unsentBytes + (pending == null ? 0 : pending.currentProgress());
  }

  /** Closes after the last reply. The client gets a moment to read it and close its own side. */
  void closeWhenSent() {
    if (owed.isEmpty() && !closing) {
      closing = true;
      channel
          .writeAndFlush(Unpooled.EMPTY_BUFFER)
          .addListener(
              sent -> {
                if (channel instanceof DuplexChannel socket
                    && !socket.isInputShutdown()
                    && channel.pipeline().get(SslHandler.class) == null) {
                  socket.shutdownOutput();
                  channel.eventLoop().schedule(() -> channel.close(), 500, TimeUnit.MILLISECONDS);
                } else {
                  channel.close();
                }
              });
    }
  }

  void clear() {
    owed.clear();
    if (buffer != null) {
      buffer.release();
      buffer = null;
    }
  }

  private int capacity() {
    return buffer == null ? 0 : buffer.capacity();
  }

  private void sent(int size) {
    owed.poll();
    recentReplyBytes = Math.max(size, recentReplyBytes - recentReplyBytes / 4);
    client.hold(-BOOKKEEPING_BYTES);
    client.stir();
  }

  private void write(byte[] bytes, int from, int length) {
    if (client.closed()) {
      return;
    }
    int before = capacity();
    if (buffer == null) {
      buffer =
          channel.alloc().ioBuffer(Math.max(length, Math.max(USUAL_BUFFER_BYTES, lastBufferBytes)));
    }
    buffer.writeBytes(bytes, from, length);
    lane.fill(buffer.capacity() - before);
    // One round may write to thousands of clients, whose buffers must not all be full at once.
    if (lane.crowded() || buffer.readableBytes() >= Lane.READ_BYTES) {
      flush();
    }
  }

  private void stopLingering() {
    lingering = false;
    flush();
  }

  private void flush() {
    ByteBuf full = buffer;
    if (full == null) {
      return;
    }
    buffer = null;
    lastBufferBytes = Math.min(full.readableBytes(), Lane.READ_BYTES);
    int cost = full.capacity() + BOOKKEEPING_BYTES;
    unsentBytes += cost;
    channel
        .write(full)
        .addListener(
            written -> {
              boolean wasFull = unsentBytes > MAX_UNSENT_BYTES;
              unsentBytes -= cost;
              client.hold(-cost);
              if (wasFull) {
                client.stir();
              }
            });
    client.hold(cost);
    channel.flush();
  }
}
