package dev.ringway.internal.peer;

import dev.ringway.Hash;
import dev.ringway.internal.hash.Crc;
import dev.ringway.internal.hash.Murmur2;
import dev.ringway.internal.hash.NamedHash;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * twemproxy's key hashes as an x86 build computes them. All have at most 32 bits, the "64" ones
 * too, and those that read a C {@code char} extend its sign.
 */
enum TwemproxyHash implements Hash, NamedHash {
  FNV1A_64,
  FNV1_64,
  FNV1A_32,
  FNV1_32,
  MD5,
  CRC32A,
  CRC32,
  CRC16,
  ONE_AT_A_TIME,
  MURMUR,
  HSIEH,
  JENKINS;

  private static final int BASIS_64 = 0x84222325;
  private static final int PRIME_64 = 0x1B3;
  private static final int BASIS_32 = 0x811C9DC5;
  private static final int PRIME_32 = 0x01000193;

  static TwemproxyHash named(String name) {
    for (TwemproxyHash hash : values()) {
      if (hash.label().equals(name)) {
        return hash;
      }
    }
    throw new IllegalArgumentException(
        "twemproxy has no hash '" + name + "'; choose from " + names());
  }

  static String names() {
    return Arrays.stream(values()).map(TwemproxyHash::label).collect(Collectors.joining(", "));
  }

  @Override
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public int bits() {
    return this == CRC32 ? 15 : Integer.SIZE;
  }

  @Override
  public long hash(byte[] bytes, int offset, int length) {
    return length == 0 ? 0 : Integer.toUnsignedLong(hash32(bytes, offset, length));
  }

  private int hash32(byte[] bytes, int offset, int length) {
    return switch (this) {
      case FNV1A_64 -> fnv1a(bytes, offset, length, BASIS_64, PRIME_64);
      case FNV1_64 -> fnv1(bytes, offset, length, BASIS_64, PRIME_64);
      case FNV1A_32 -> fnv1a(bytes, offset, length, BASIS_32, PRIME_32);
      case FNV1_32 -> fnv1(bytes, offset, length, BASIS_32, PRIME_32);
      case MD5 -> (int) PeerHash.KETAMA.hash(bytes, offset, length);
      case CRC32A -> (int) Crc.crc32(bytes, offset, length);
      case CRC32 -> (int) (Crc.crc32(bytes, offset, length) >>> 16) & 0x7FFF;
      case CRC16 -> Crc.crc16Register(0, bytes, offset, length);
      case ONE_AT_A_TIME -> Jenkins.oneAtATime(bytes, offset, length);
      case MURMUR -> Murmur2.hash32(bytes, offset, length, 0xDEADBEEF * length);
      case HSIEH -> Hsieh.hash(bytes, offset, length);
      case JENKINS -> Jenkins.lookup3(bytes, offset, length, 13);
    };
  }

  private static int fnv1a(byte[] bytes, int offset, int length, int basis, int prime) {
    int h = basis;
    for (int i = offset; i < offset + length; i++) {
      h = (h ^ bytes[i]) * prime;
    }
    return h;
  }

  private static int fnv1(byte[] bytes, int offset, int length, int basis, int prime) {
    int h = basis;
    for (int i = offset; i < offset + length; i++) {
      h = (h * prime) ^ bytes[i];
    }
    return h;
  }
}
