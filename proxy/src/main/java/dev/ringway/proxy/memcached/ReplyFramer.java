package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.proxy.net.MalformedException;
import dev.ringway.proxy.net.ReplyScanner;

/** Finds where a server's replies end. Values go by without being looked at. */
final class ReplyFramer implements ReplyScanner {
  private static final int MAX_LINE_BYTES = 4096;
  private static final byte[] ITEM = "VALUE ".getBytes(ISO_8859_1);
  private static final byte[] META_VALUE = "VA ".getBytes(ISO_8859_1);
  private static final byte[] BRACKET = "MN\r".getBytes(ISO_8859_1);

  /** The start of a line whose end has yet to come. */
  private final byte[] begun = new byte[MAX_LINE_BYTES];

  private int begunBytes;
  private long valueBytes;
  private boolean bracketed;
  private boolean ending;

  /** Returns how many bytes follow a line as an item of a retrieval, or 0 if it starts none. */
  static long itemBytes(byte[] bytes, int from, int end) {
    return Words.startsWith(bytes, from, end, ITEM) ? Words.numberAt(3, bytes, from, end) + 2 : 0;
  }

  @Override
  public int scan(byte[] bytes, int from, int end) throws MalformedException {
    int at = from;
    while (at < end) {
      if (valueBytes > 0) {
        int passed = (int) Math.min(valueBytes, end - at);
        valueBytes -= passed;
        at += passed;
      } else {
        at = takeLine(bytes, at, end);
      }
      if (ending && valueBytes == 0) {
        ending = false;
        return at;
      }
    }
    return -1;
  }

  private int takeLine(byte[] bytes, int from, int end) throws MalformedException {
    int lineFeed = Words.lineFeed(bytes, from, end);
    int stop = lineFeed < 0 ? end : lineFeed + 1;
    if (begunBytes + stop - from > MAX_LINE_BYTES) {
      throw new MalformedException("a reply's line is longer than " + MAX_LINE_BYTES + " bytes");
    }
    if (lineFeed >= 0 && begunBytes == 0) {
      readLine(bytes, from, stop);
      return stop;
    }
    System.arraycopy(bytes, from, begun, begunBytes, stop - from);
    begunBytes += stop - from;
    if (lineFeed >= 0) {
      readLine(begun, 0, begunBytes);
      begunBytes = 0;
    }
    return stop;
  }

  private void readLine(byte[] bytes, int from, int end) throws MalformedException {
    valueBytes = itemBytes(bytes, from, end);
    if (valueBytes == 0) {
      if (Words.startsWith(bytes, from, end, META_VALUE)) {
        valueBytes = Words.numberAt(1, bytes, from, end) + 2;
      }
      bracketed ^= Words.startsWith(bytes, from, end, BRACKET);
      ending = !bracketed;
    }
    // No value is shorter than the line break that ends it.
    if (valueBytes == 1) {
      throw new MalformedException("a reply's value has no length");
    }
  }
}
