package dev.ringway.internal;

import dev.ringway.Hash;
import dev.ringway.internal.hash.LittleEndian;

/**
 * The tag of Redis Cluster and twemproxy: from the first opener to the next closer, if not empty.
 */
public record DelimitedTag(char open, char close) implements HashTag {
  private static final long ONES = 0x0101010101010101L;

  /** Returns the rule for two ASCII delimiters, or throws. */
  public static DelimitedTag of(String delimiters) {
    if (delimiters.length() != 2 || !delimiters.chars().allMatch(c -> c >= ' ' && c < 0x7F)) {
      throw new IllegalArgumentException(
          "a hash tag is two ASCII characters, such as {}, not '" + delimiters + "'");
    }
    return new DelimitedTag(delimiters.charAt(0), delimiters.charAt(1));
  }

  @Override
  public String delimiters() {
    return new String(new char[] {open, close});
  }

  @Override
  public long hash(Hash hash, byte[] key, int offset, int length) {
    int end = offset + length;
    int first = find(open, key, offset, end) + 1;
    int stop = find(close, key, first, end);
    return stop < end && stop > first
        ? hash.hash(key, first, stop - first)
        : hash.hash(key, offset, length);
  }

  private static int find(char wanted, byte[] key, int from, int end) {
    int at = from;
    for (; end - at >= Long.BYTES; at += Long.BYTES) {
      // A match becomes a zero byte, and the first zero byte is the first to borrow.
      long word = LittleEndian.getLong(key, at) ^ (wanted * ONES);
      long zeros = (word - ONES) & ~word & (ONES << 7);
      if (zeros != 0) {
        return at + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
      }
    }
    while (at < end && key[at] != wanted) {
      at++;
    }
    return at;
  }
}
