package dev.ringway.proxy.net;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A reply's place in line on its way to a client. */
public final class Reply implements Receiver {
  private final ClientConnection client;
  private final boolean wanted;
  private final boolean beginsBatch;
  private List<byte[]> parts = List.of();
  private int size;
  private boolean tooLarge;
  private boolean done;

  Reply(ClientConnection client, boolean wanted, boolean beginsBatch) {
    this.beginsBatch = beginsBatch;
    this.wanted = wanted;
    this.client = client;
  }

  /** Returns the problem of a reply that is past a limit. */
  public static String tooLarge(int limit) {
    return "the reply is larger than the proxy's limit of " + limit + " bytes; the command did run";
  }

  @Override
  public void accept(byte[] bytes, int from, int length, boolean last) {
    if (client.closed()) {
      parts = List.of();
      return;
    }
    tooLarge |= (long) size + length > client.maxValueBytes();
    if (tooLarge) {
      take();
      if (last) {
        fail(tooLarge(client.maxValueBytes()));
      }
    } else if (!(last && size == 0 && client.outbox().offer(this, bytes, from, length))) {
      keep(Arrays.copyOfRange(bytes, from, from + length), last);
    }
  }

  @Override
  public void fail(String problem) {
    complete(client.error(problem));
  }

  /** Makes this the whole reply. */
  public void complete(byte[] reply) {
    take();
    keep(reply, true);
  }

  boolean wanted() {
    return wanted;
  }

  /** Returns whether its request was the first of those that came together. */
  boolean beginsBatch() {
    return beginsBatch;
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
    if (last) {
      client.outbox().advance();
    }
  }
}
