package dev.ringway.internal.hash;

import java.util.zip.CRC32;

/** CRC-32 as in zlib, and CRC-16/XMODEM. */
public final class Crc {
  private static final ThreadLocal<CRC32> CRC_32 = ThreadLocal.withInitial(CRC32::new);

  /** At 256 × n + b, the CRC-16 of the byte b followed by n zeros. */
  private static final char[] XMODEM = new char[256 * Integer.BYTES];

  static {
    for (int at = 0; at < XMODEM.length; at++) {
      int crc = at < 256 ? at << 8 : XMODEM[at - 256];
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ 0x1021;
      }
      XMODEM[at] = (char) crc;
    }
  }

  private Crc() {}

  public static long crc32(byte[] bytes, int offset, int length) {
    CRC32 crc = CRC_32.get();
    crc.reset();
    crc.update(bytes, offset, length);
    return crc.getValue();
  }

  /** Takes four bytes a step, whose table reads do not wait for one another. */
  public static int crc16(byte[] bytes, int offset, int length) {
    int end = offset + length;
    int crc = 0;
    int at = offset;
    for (; end - at >= Integer.BYTES; at += Integer.BYTES) {
      int word = LittleEndian.getInt(bytes, at);
      crc =
          XMODEM[768 + (((crc >>> 8) ^ word) & 0xFF)]
              ^ XMODEM[512 + ((crc ^ (word >>> 8)) & 0xFF)]
              ^ (XMODEM[256 + ((word >>> 16) & 0xFF)] ^ XMODEM[word >>> 24]);
    }
    return crc16Register(crc, bytes, at, end - at) & 0xFFFF;
  }

  /** Goes on with a CRC-16 in a 32-bit register, whose top half keeps what was shifted out. */
  public static int crc16Register(int register, byte[] bytes, int offset, int length) {
    int crc = register;
    for (int i = offset; i < offset + length; i++) {
      crc = (crc << 8) ^ XMODEM[((crc >>> 8) ^ bytes[i]) & 0xFF];
    }
    return crc;
  }
}
