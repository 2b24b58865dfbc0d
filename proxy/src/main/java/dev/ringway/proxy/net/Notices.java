package dev.ringway.proxy.net;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts together what a shard says on a connection with a listener, and tells its kinds apart. */
final class Notices {
  private final long maxBytes;
  private final ShardListener listener;
  private @Nullable ByteArrayOutputStream begun;

  Notices(ShardListener listener, int maxValueBytes) {
    // Room for the largest request, published, with its channel repeated as a pattern.
    this.maxBytes = maxValueBytes + (1L << 20);
    this.listener = listener;
  }

  /** Takes a piece, and returns the whole if it ends a reply that the listener has no use for. */
  byte @Nullable [] sift(byte[] bytes, int from, int length, boolean last)
      throws MalformedException {
    byte[] whole;
    if (begun == null && last) {
      whole = Arrays.copyOfRange(bytes, from, from + length);
    } else {
      ByteArrayOutputStream pieces = begun == null ? new ByteArrayOutputStream() : begun;
      if (pieces.size() + length > maxBytes) {
        throw new MalformedException("a message is larger than " + maxBytes + " bytes");
      }
      pieces.write(bytes, from, length);
      begun = last ? null : pieces;
      if (!last) {
        return null;
      }
      whole = pieces.toByteArray();
    }
    return listener.takes(whole) ? null : whole;
  }

  void interrupt() {
    begun = null;
    listener.interrupted();
  }
}
