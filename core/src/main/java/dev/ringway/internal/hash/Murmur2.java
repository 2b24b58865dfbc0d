package dev.ringway.internal.hash;

/** Austin Appleby's MurmurHash2 and MurmurHash64A, which hash4j does not have. */
public final class Murmur2 {
  private static final int M32 = 0x5BD1E995;
  private static final long M64 = 0xC6A4A7935BD1E995L;

  private Murmur2() {}

  public static int hash32(byte[] bytes, int offset, int length, int seed) {
    int end = offset + length;
    int h = seed ^ length;
    int at = offset;
    for (; end - at >= Integer.BYTES; at += Integer.BYTES) {
      int k = LittleEndian.getInt(bytes, at) * M32;
      h = (h * M32) ^ ((k ^ (k >>> 24)) * M32);
    }
    if (at < end) {
      h = (h ^ (int) LittleEndian.getRest(bytes, at, end)) * M32;
    }
    h = (h ^ (h >>> 13)) * M32;
    return h ^ (h >>> 15);
  }

  public static long hash64(byte[] bytes, int offset, int length, long seed) {
    int end = offset + length;
    long h = seed ^ (length * M64);
    int at = offset;
    for (; end - at >= Long.BYTES; at += Long.BYTES) {
      long k = LittleEndian.getLong(bytes, at) * M64;
      h = (h ^ ((k ^ (k >>> 47)) * M64)) * M64;
    }
    if (at < end) {
      h = (h ^ LittleEndian.getRest(bytes, at, end)) * M64;
    }
    h = (h ^ (h >>> 47)) * M64;
    return h ^ (h >>> 47);
  }
}
