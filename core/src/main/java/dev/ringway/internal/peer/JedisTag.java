package dev.ringway.internal.peer;

import dev.ringway.Hash;
import dev.ringway.internal.HashTag;

/**
 * Jedis's default key tag, the pattern <code>\{(.+?)\}</code>, matched on UTF-8 in one pass. Unlike
 * the tag of Redis Cluster it reads past an empty pair of braces, and never spans lines.
 */
enum JedisTag implements HashTag {
  BRACES;

  @Override
  public String delimiters() {
    return "{}";
  }

  @Override
  public long hash(Hash hash, byte[] key, int offset, int length) {
    int end = offset + length;
    int first = -1;
    for (int at = offset; at < end; at++) {
      if (first < 0) {
        first = key[at] == '{' ? at + 1 : -1;
      } else if (key[at] == '}' && at > first) {
        return hash.hash(key, first, at - first);
      } else if (endsLine(key, at, end)) {
        first = -1;
      }
    }
    return hash.hash(key, offset, length);
  }

  /** Returns whether LF, CR, U+0085, U+2028 or U+2029 starts here. */
  private static boolean endsLine(byte[] key, int at, int end) {
    return switch (key[at] & 0xFF) {
      case '\n', '\r' -> true;
      case 0xC2 -> end - at > 1 && key[at + 1] == (byte) 0x85;
      case 0xE2 -> end - at > 2 && key[at + 1] == (byte) 0x80 && (key[at + 2] & 0xFE) == 0xA8;
      default -> false;
    };
  }
}
