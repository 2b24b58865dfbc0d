package dev.ringway.internal.peer;

import dev.ringway.internal.hash.LittleEndian;

/** Paul Hsieh's SuperFastHash as twemproxy has it: starting from 0, not from the length. */
final class Hsieh {
  private Hsieh() {}

  static int hash(byte[] bytes, int offset, int length) {
    int end = offset + length;
    int h = 0;
    int at = offset;
    for (; end - at >= Integer.BYTES; at += Integer.BYTES) {
      int word = LittleEndian.getInt(bytes, at);
      h += word & 0xFFFF;
      h ^= (h << 16) ^ (word >>> 16 << 11);
      h += h >>> 11;
    }
    h += (int) LittleEndian.getRest(bytes, at, end) & 0xFFFF;
    if (end - at == 3) {
      h ^= (h << 16) ^ (bytes[at + 2] << 18);
      h += h >>> 11;
    } else if (end - at == 2) {
      h ^= h << 11;
      h += h >>> 17;
    } else if (end - at == 1) {
      h ^= h << 10;
      h += h >>> 1;
    }
    h ^= h << 3;
    h += h >>> 5;
    h ^= h << 4;
    h += h >>> 17;
    h ^= h << 25;
    return h + (h >>> 6);
  }
}
