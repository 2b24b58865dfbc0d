package dev.ringway.internal.hash;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Austin Appleby's MurmurHash2, which hash4j does not have. */
public final class Murmur2 {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int M = 0x5BD1E995;

  private Murmur2() {}

  public static int hash32(byte[] bytes, int offset, int length, int seed) {
    int end = offset + length;
    int h = seed ^ length;
    int at = offset;
    for (; end - at >= Integer.BYTES; at += Integer.BYTES) {
      int k = (int) INT.get(bytes, at) * M;
      h = (h * M) ^ ((k ^ (k >>> 24)) * M);
    }
    if (at < end) {
      for (int shift = 0; at < end; at++, shift += Byte.SIZE) {
        h ^= (bytes[at] & 0xFF) << shift;
      }
      h *= M;
    }
    h = (h ^ (h >>> 13)) * M;
    return h ^ (h >>> 15);
  }
}
