package dev.ringway.internal.hash;

import static dev.ringway.internal.hash.LittleEndian.getLong;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;

/**
 * XXH3-64 with seed 0. hash4j hashes every length in one method, too large to be inlined into a
 * lookup, so the usual lengths of a key, 9 to 32 bytes, are hashed here.
 */
public final class Xxh3 {
  private static final Hasher64 ANY_LENGTH = Hashing.xxh3_64();
  private static final long PRIME = 0x9E3779B185EBCA87L;

  // The first words of XXH3's default secret.
  private static final long SECRET_0 = 0xBE4BA423396CFEB8L;
  private static final long SECRET_1 = 0x1CAD21F72C81017CL;
  private static final long SECRET_2 = 0xDB979083E96DD4DEL;
  private static final long SECRET_3 = 0x1F67B3B7A4A44072L;
  private static final long SECRET_4 = 0x78E5C0CC4EE679CBL;
  private static final long SECRET_5 = 0x2172FFCC7DD05A82L;
  private static final long SECRET_6 = 0x8E2443F7744608B8L;

  private Xxh3() {}

  /** Returns the hash of a number's eight bytes, least significant first. */
  public static long hash(long value) {
    return ANY_LENGTH.hashLongToLong(value);
  }

  public static long hash(byte[] bytes, int offset, int length) {
    return isUsual(length)
        ? ofEnds(bytes, offset, offset + length, length)
        : ANY_LENGTH.hashBytesToLong(bytes, offset, length);
  }

  /**
   * Returns the hash of a text's UTF-8 bytes. A usual key is read only as two ends, which may
   * overlap. They are copied apart, since a read that straddles two fresh writes stalls the
   * processor.
   */
  public static long hash(String text) {
    int length = text.length();
    int part = length <= 16 ? 8 : 16;
    byte[] ends = isUsual(length) ? Scratch.ofAsciiEnds(text, part) : null;
    return ends != null ? ofEnds(ends, 0, 2 * part, length) : ofWhole(text);
  }

  private static long ofWhole(String text) {
    byte[] ascii = Scratch.ofAscii(text);
    return ascii != null
        ? ANY_LENGTH.hashBytesToLong(ascii, 0, text.length())
        : ANY_LENGTH.hashBytesToLong(text.getBytes(UTF_8));
  }

  private static boolean isUsual(int length) {
    return length > 8 && length <= 32;
  }

  private static long ofEnds(byte[] bytes, int start, int end, int length) {
    long first = getLong(bytes, start);
    long last = getLong(bytes, end - 8);
    long sum;
    if (length > 16) {
      sum =
          length * PRIME
              + fold(first ^ SECRET_0, getLong(bytes, start + 8) ^ SECRET_1)
              + fold(getLong(bytes, end - 16) ^ SECRET_2, last ^ SECRET_3);
    } else {
      first ^= SECRET_3 ^ SECRET_4;
      last ^= SECRET_5 ^ SECRET_6;
      sum = length + Long.reverseBytes(first) + last + fold(first, last);
    }
    sum = (sum ^ (sum >>> 37)) * 0x165667919E3779F9L;
    return sum ^ (sum >>> 32);
  }

  /** Returns the two halves of the unsigned 128-bit product, xored. */
  private static long fold(long a, long b) {
    return (a * b) ^ (Math.multiplyHigh(a, b) + ((a >> 63) & b) + ((b >> 63) & a));
  }
}
