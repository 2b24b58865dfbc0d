package dev.ringway.internal.hash;

import static dev.ringway.internal.hash.LittleEndian.getLong;

import org.jspecify.annotations.Nullable;

/**
 * Gives a key's bytes without allocating, in an array of the calling thread that its next call
 * overwrites.
 */
@SuppressWarnings("deprecation") // getBytes is the only bulk copy of a string into given bytes.
public final class Scratch {
  /** The longest text that is copied here. Beside hashing a longer one, allocating is cheap. */
  private static final int MAX_TEXT = 256;

  private static final long TOP_BITS = 0x8080808080808080L;
  private static final ThreadLocal<byte[]> BYTES =
      ThreadLocal.withInitial(() -> new byte[MAX_TEXT + Long.BYTES]);

  private Scratch() {}

  /** Returns an array that starts with the number, least significant byte first. */
  public static byte[] of(long number) {
    byte[] bytes = BYTES.get();
    LittleEndian.setLong(bytes, 0, number);
    return bytes;
  }

  /** Returns an array that starts with the text, or null unless that is short and all ASCII. */
  public static byte @Nullable [] ofAscii(String text) {
    int length = text.length();
    if (length > MAX_TEXT || !isLatin1(text)) {
      return null;
    }
    byte[] bytes = BYTES.get();
    text.getBytes(0, length, bytes, 0);
    int whole = length & -Long.BYTES;
    long seen = getLong(bytes, whole) & ~(-1L << (Byte.SIZE * (length - whole)));
    for (int at = 0; at < whole; at += Long.BYTES) {
      seen |= getLong(bytes, at);
    }
    return (seen & TOP_BITS) == 0 ? bytes : null;
  }

  /**
   * Returns an array that starts with the text's first and last 8 or 16 characters, which must
   * cover it, or null unless it is all ASCII.
   */
  static byte @Nullable [] ofAsciiEnds(String text, int count) {
    if (!isLatin1(text)) {
      return null;
    }
    byte[] bytes = BYTES.get();
    text.getBytes(0, count, bytes, 0);
    text.getBytes(text.length() - count, text.length(), bytes, count);
    long seen =
        getLong(bytes, 0)
            | getLong(bytes, 8)
            | getLong(bytes, 2 * count - 16)
            | getLong(bytes, 2 * count - 8);
    return (seen & TOP_BITS) == 0 ? bytes : null;
  }

  /** Nearly free: for a string stored as Latin-1, the compiler knows the outcome of each test. */
  private static boolean isLatin1(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0xFF) {
        return false;
      }
    }
    return true;
  }
}
