package dev.ringway.proxy.server;

import dev.ringway.proxy.resp.Resp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A reply on its way to a client, or to a {@link Gather} that is making one. */
final class Reply implements Upstream.Receiver {
  static final int MAX_BYTES = 32 << 20;
  static final String TOO_LARGE =
      "ERR the reply is larger than the proxy's limit of "
          + MAX_BYTES
          + " bytes; the command did run";

  private final Client client;
  private final @Nullable Gather gather;
  private List<byte[]> parts = List.of();
  private int size;
  private boolean tooLarge;
  private boolean done;

  Reply(Client client, @Nullable Gather gather) {
    this.client = client;
    this.gather = gather;
  }

  @Override
  public void accept(byte[] bytes, int from, int length, boolean last) {
    if (client.closed()) {
      parts = List.of();
      return;
    }
    tooLarge |= size + length > MAX_BYTES;
    if (tooLarge) {
      take();
      if (last) {
        fail(TOO_LARGE);
      }
    } else if (!(last
        && size == 0
        && gather == null
        && client.outbox.offer(this, bytes, from, length))) {
      keep(Arrays.copyOfRange(bytes, from, from + length), last);
    }
  }

  @Override
  public void fail(String error) {
    client.lane.meters.errors.increment();
    complete(Resp.error(error));
  }

  /** Makes this the whole reply. */
  void complete(byte[] reply) {
    take();
    keep(reply, true);
  }

  boolean done() {
    return done;
  }

  int size() {
    return size;
  }

  /** Gives up the bytes. */
  List<byte[]> take() {
    List<byte[]> taken = parts;
    client.hold(-size);
    parts = List.of();
    size = 0;
    return taken;
  }

  private void keep(byte[] part, boolean last) {
    if (size == 0) {
      parts = last ? List.of(part) : new ArrayList<>(List.of(part));
    } else {
      parts.add(part);
    }
    size += part.length;
    done = last;
    client.hold(part.length);
    if (last && gather != null) {
      gather.arrived();
    } else if (last) {
      client.outbox.advance();
    }
  }
}
