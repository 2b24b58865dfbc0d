package dev.ringway.testing;

import dev.ringway.testing.Hop.Way;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Queue;

/** One connection through a {@link Hop}, used by the hop's thread alone. */
final class HopLink {
  /** Sees what has arrived, and returns the {@link System#nanoTime} at which to pass it on. */
  interface Arrivals {
    long arrived(HopLink link, Way way, byte[] bytes);
  }

  /** Beyond this, the sender feels the pressure. */
  private static final long MOST_QUEUED = 16 << 20;

  private static final long NEVER = Long.MAX_VALUE;

  private record Piece(ByteBuffer bytes, long due) {}

  /** What flows from one end to the other. The sender's close waits its turn behind the data. */
  private static final class Flow {
    private final Queue<Piece> pieces = new ArrayDeque<>();
    private long queued;
    private boolean held;
    private boolean dropping;
    private boolean blocked;
    private boolean senderClosed;
    private boolean over;

    void discard() {
      pieces.clear();
      queued = 0;
    }

    int senderInterest() {
      return senderClosed || queued > MOST_QUEUED ? 0 : SelectionKey.OP_READ;
    }

    int receiverInterest() {
      return blocked ? SelectionKey.OP_WRITE : 0;
    }
  }

  private final SocketChannel client;
  private final SocketChannel server = SocketChannel.open();
  private final SelectionKey clientKey;
  private final SelectionKey serverKey;
  private final InetSocketAddress address;
  private final Flow requests = new Flow();
  private final Flow replies = new Flow();

  HopLink(Selector selector, SocketChannel client, InetSocketAddress address) throws IOException {
    this.client = client;
    this.address = address;
    this.clientKey = register(client, selector);
    this.serverKey = register(server, selector);
  }

  void hold(Way way) {
    flow(way).held = true;
  }

  void dropReplies() {
    replies.dropping = true;
    replies.discard();
  }

  void heal() {
    requests.held = false;
    replies.held = false;
    if (replies.dropping) {
      reset();
    }
  }

  void reset() {
    end(true);
  }

  long queued() {
    return requests.queued + replies.queued;
  }

  boolean isOver() {
    return !client.isOpen();
  }

  /** Takes in what one end has sent. */
  void ready(SelectionKey key, ByteBuffer buffer, Arrivals arrivals) {
    if (!key.isValid() || !key.isReadable()) {
      return;
    }
    Way way = key.equals(clientKey) ? Way.REQUESTS : Way.REPLIES;
    Flow flow = flow(way);
    try {
      flow.senderClosed = ((SocketChannel) key.channel()).read(buffer.clear()) < 0;
    } catch (IOException wasReset) {
      flow.senderClosed = true;
    }
    if (buffer.flip().hasRemaining() && !flow.dropping && !flow.over) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      flow.pieces.add(new Piece(ByteBuffer.wrap(bytes), arrivals.arrived(this, way, bytes)));
      flow.queued += bytes.length;
    }
  }

  /** Passes on what is due, and returns the nanoseconds until more will be, if any is waiting. */
  long deliver(long now) {
    if (isOver()) {
      return NEVER;
    }
    if (!connect()) {
      return NEVER;
    }
    long wait = Math.min(deliver(requests, server, now), deliver(replies, client, now));
    if (requests.over && replies.over) {
      end(false);
      return NEVER;
    }
    clientKey.interestOps(requests.senderInterest() | replies.receiverInterest());
    serverKey.interestOps(replies.senderInterest() | requests.receiverInterest());
    return wait;
  }

  /** A connection that is held from its start does not reach the server either. */
  private boolean connect() {
    if (server.isConnected()) {
      return true;
    }
    clientKey.interestOps(requests.senderInterest());
    try {
      if (server.isConnectionPending()) {
        return server.finishConnect();
      }
      if (requests.held) {
        return false;
      }
      serverKey.interestOps(SelectionKey.OP_CONNECT);
      return server.connect(address);
    } catch (IOException refused) {
      reset();
      return false;
    }
  }

  private static long deliver(Flow flow, SocketChannel to, long now) {
    flow.blocked = false;
    if (flow.held || flow.over) {
      return NEVER;
    }
    try {
      for (Piece piece = flow.pieces.peek(); piece != null; piece = flow.pieces.peek()) {
        if (piece.due - now > 0) {
          return piece.due - now;
        }
        flow.queued -= to.write(piece.bytes);
        if (piece.bytes.hasRemaining()) {
          flow.blocked = true;
          return NEVER;
        }
        flow.pieces.remove();
      }
      if (flow.senderClosed) {
        flow.over = true;
        to.shutdownOutput();
      }
    } catch (IOException receiverIsGone) {
      flow.over = true;
      flow.discard();
    }
    return NEVER;
  }

  private void end(boolean abruptly) {
    requests.discard();
    replies.discard();
    try (client;
        server) {
      if (abruptly && client.isOpen() && server.isOpen()) {
        client.setOption(StandardSocketOptions.SO_LINGER, 0);
        server.setOption(StandardSocketOptions.SO_LINGER, 0);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Flow flow(Way way) {
    return way == Way.REQUESTS ? requests : replies;
  }

  private SelectionKey register(SocketChannel channel, Selector selector) throws IOException {
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
    return channel.register(selector, 0, this);
  }
}
