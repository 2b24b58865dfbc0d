package dev.ringway.proxy.route;

import dev.ringway.proxy.net.ClientConnection;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.Reply;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongConsumer;

/**
 * Collects the replies to several commands, which may go to several shards. Together they may be as
 * large as one reply to a client. All parts must be asked for before this thread moves on.
 */
public final class Gather {
  private static final int MAX_OWN_BYTES = 32 << 20;

  private final class Part implements Receiver {
    private final List<byte[]> pieces = new ArrayList<>(1);

    @Override
    public void accept(byte[] bytes, int from, int length, boolean last) {
      size += length;
      if (size <= maxBytes) {
        pieces.add(Arrays.copyOfRange(bytes, from, from + length));
        held += length;
        memory.accept(length);
      }
      if (last) {
        arrived();
      }
    }

    @Override
    public void fail(String problem) {
      pieces.clear();
      pieces.add(errors.apply(problem));
      arrived();
    }

    private byte[] whole() {
      if (pieces.size() == 1) {
        return pieces.get(0);
      }
      ByteBuffer whole = ByteBuffer.allocate(pieces.stream().mapToInt(p -> p.length).sum());
      pieces.forEach(whole::put);
      return whole.array();
    }
  }

  private final int maxBytes;
  private final LongConsumer memory;
  private final Function<String, byte[]> errors;
  private final List<Part> parts = new ArrayList<>();
  private final CompletableFuture<List<byte[]>> replies = new CompletableFuture<>();
  private long size;
  private long held;
  private int missing;

  /** Gathers for a client, which is charged for the memory. */
  public Gather(ClientConnection client) {
    this(client, client::error);
  }

  /** The same, with failures that the client may never see. */
  public Gather(ClientConnection client, Function<String, byte[]> errors) {
    this.memory = client::hold;
    this.errors = errors;
    this.maxBytes = client.maxValueBytes();
  }

  /** Gathers for the proxy itself, given how to write a failure as a reply. */
  public Gather(Function<String, byte[]> errors) {
    this.memory = bytes -> {};
    this.maxBytes = MAX_OWN_BYTES;
    this.errors = errors;
  }

  /** Returns the receiver of one more reply. */
  public Receiver part() {
    Part part = new Part();
    parts.add(part);
    missing++;
    return part;
  }

  /** Returns the replies in the order of their parts, with an error in the place of a failure. */
  public CompletableFuture<List<byte[]>> replies() {
    if (parts.isEmpty()) {
      replies.complete(List.of());
    }
    return replies;
  }

  private void arrived() {
    if (--missing == 0) {
      List<byte[]> all =
          size > maxBytes
              ? Collections.nCopies(parts.size(), errors.apply(Reply.tooLarge(maxBytes)))
              : parts.stream().map(Part::whole).toList();
      parts.forEach(part -> part.pieces.clear());
      memory.accept(-held);
      replies.complete(all);
    }
  }
}
