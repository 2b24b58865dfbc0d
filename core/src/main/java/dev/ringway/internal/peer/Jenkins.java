package dev.ringway.internal.peer;

import static java.lang.Integer.rotateLeft;

import dev.ringway.internal.hash.LittleEndian;

/** Two hashes by Bob Jenkins. */
final class Jenkins {
  private static final int BLOCK = 12;

  private Jenkins() {}

  /** One-at-a-time, on signed bytes. */
  static int oneAtATime(byte[] bytes, int offset, int length) {
    int h = 0;
    for (int i = offset; i < offset + length; i++) {
      h += bytes[i];
      h += h << 10;
      h ^= h >>> 6;
    }
    h += h << 3;
    h ^= h >>> 11;
    return h + (h << 15);
  }

  /** lookup3's {@code hashlittle}, for at least one byte. */
  static int lookup3(byte[] bytes, int offset, int length, int seed) {
    int end = offset + length;
    int a = 0xDEADBEEF + length + seed;
    int b = a;
    int c = a;
    for (int at = offset; ; at += BLOCK) {
      a += word(bytes, at, end);
      b += word(bytes, at + 4, end);
      c += word(bytes, at + 8, end);
      if (end - at <= BLOCK) {
        return finish(a, b, c);
      }
      a = (a - c) ^ rotateLeft(c, 4);
      c += b;
      b = (b - a) ^ rotateLeft(a, 6);
      a += c;
      c = (c - b) ^ rotateLeft(b, 8);
      b += a;
      a = (a - c) ^ rotateLeft(c, 16);
      c += b;
      b = (b - a) ^ rotateLeft(a, 19);
      a += c;
      c = (c - b) ^ rotateLeft(b, 4);
      b += a;
    }
  }

  private static int finish(int a, int b, int c) {
    c = (c ^ b) - rotateLeft(b, 14);
    a = (a ^ c) - rotateLeft(c, 11);
    b = (b ^ a) - rotateLeft(a, 25);
    c = (c ^ b) - rotateLeft(b, 16);
    a = (a ^ c) - rotateLeft(c, 4);
    b = (b ^ a) - rotateLeft(a, 14);
    return (c ^ b) - rotateLeft(b, 24);
  }

  private static int word(byte[] bytes, int at, int end) {
    return end - at >= Integer.BYTES
        ? LittleEndian.getInt(bytes, at)
        : (int) LittleEndian.getRest(bytes, at, end);
  }
}
