package dev.ringway.proxy.net;

/** What a client has sent that could not be dispatched yet. It holds no memory while empty. */
final class Inbox {
  private static final byte[] NONE = {};

  private final ClientConnection client;
  private byte[] bytes = NONE;
  private int start;
  private int end;

  Inbox(ClientConnection client) {
    this.client = client;
  }

  byte[] bytes() {
    return bytes;
  }

  int start() {
    return start;
  }

  int end() {
    return end;
  }

  boolean isEmpty() {
    return start == end;
  }

  void append(byte[] more, int from, int length) {
    if (end + length > bytes.length) {
      int kept = end - start;
      // By what has arrived, never by what a header announces.
      int capacity = kept + kept / 2 + length;
      client.hold(capacity - bytes.length);
      if (client.closed()) {
        return;
      }
      byte[] larger = new byte[capacity];
      System.arraycopy(bytes, start, larger, 0, kept);
      bytes = larger;
      start = 0;
      end = kept;
    }
    System.arraycopy(more, from, bytes, end, length);
    end += length;
  }

  void skipTo(int index) {
    if (index < end) {
      start = index;
    } else {
      clear();
    }
  }

  void clear() {
    client.hold(-bytes.length);
    bytes = NONE;
    start = 0;
    end = 0;
  }
}
