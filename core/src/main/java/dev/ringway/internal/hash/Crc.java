package dev.ringway.internal.hash;

import java.util.zip.CRC32;

/** CRC-32 as in zlib, and CRC-16/XMODEM. */
public final class Crc {
  private static final ThreadLocal<CRC32> CRC_32 = ThreadLocal.withInitial(CRC32::new);
  private static final char[] XMODEM = new char[256];

  static {
    for (int value = 0; value < XMODEM.length; value++) {
      int crc = value << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ 0x1021;
      }
      XMODEM[value] = (char) crc;
    }
  }

  private Crc() {}

  public static long crc32(byte[] bytes, int offset, int length) {
    CRC32 crc = CRC_32.get();
    crc.reset();
    crc.update(bytes, offset, length);
    return crc.getValue();
  }

  public static int crc16(byte[] bytes, int offset, int length) {
    return crc16Register(bytes, offset, length) & 0xFFFF;
  }

  /** Returns the CRC-16 in the low half, below what a 32-bit register has shifted out of it. */
  public static int crc16Register(byte[] bytes, int offset, int length) {
    int crc = 0;
    for (int i = offset; i < offset + length; i++) {
      crc = (crc << 8) ^ XMODEM[((crc >>> 8) ^ bytes[i]) & 0xFF];
    }
    return crc;
  }
}
