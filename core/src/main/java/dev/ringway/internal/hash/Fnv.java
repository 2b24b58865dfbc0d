package dev.ringway.internal.hash;

/** 32-bit FNV-1a, and the variant of it that is common in Java rings. */
public final class Fnv {
  private static final int BASIS = 0x811C9DC5;
  private static final int PRIME = 0x01000193;

  private Fnv() {}

  public static int fnv1a(byte[] bytes, int offset, int length) {
    int h = BASIS;
    for (int i = offset; i < offset + length; i++) {
      h = step(h, bytes[i] & 0xFF);
    }
    return h;
  }

  /**
   * Hashes the UTF-16 units of UTF-8 input. A byte that does not start a complete sequence counts
   * as one unit, so binary keys stay apart.
   */
  public static int mixed(byte[] bytes, int offset, int length) {
    int end = offset + length;
    int h = BASIS;
    for (int at = offset; at < end; ) {
      int size = sequenceLength(bytes, at, end);
      int c = bytes[at] & (size == 1 ? 0xFF : 0x7F >> size);
      for (int i = 1; i < size; i++) {
        c = (c << 6) | (bytes[at + i] & 0x3F);
      }
      at += size;
      h =
          Character.isBmpCodePoint(c)
              ? step(h, c)
              : step(step(h, Character.highSurrogate(c)), Character.lowSurrogate(c));
    }
    h += h << 13;
    h ^= h >> 7;
    h += h << 3;
    h ^= h >> 17;
    // Never MIN_VALUE: only MIN_VALUE times 33 is that, and the last shift cleared the sign.
    return Math.abs(h + (h << 5));
  }

  private static int sequenceLength(byte[] bytes, int at, int end) {
    int size = Integer.numberOfLeadingZeros(~(bytes[at] << 24));
    if (size < 2 || size > 4 || size > end - at) {
      return 1;
    }
    for (int i = 1; i < size; i++) {
      if ((bytes[at + i] & 0xC0) != 0x80) {
        return 1;
      }
    }
    return size;
  }

  private static int step(int h, int unit) {
    return (h ^ unit) * PRIME;
  }
}
