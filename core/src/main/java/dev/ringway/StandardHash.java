package dev.ringway;

import com.dynatrace.hash4j.hashing.Hasher32;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.ringway.internal.hash.Crc;
import dev.ringway.internal.hash.Digest;
import dev.ringway.internal.hash.Fnv;
import dev.ringway.internal.hash.Murmur2;
import dev.ringway.internal.hash.NamedHash;
import dev.ringway.internal.hash.Xxh3;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The hashes of the native strategies. None allocates. */
enum StandardHash implements Hash, NamedHash {
  XXH3(64) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Xxh3.hash(bytes, offset, length);
    }
  },
  MURMUR2(32) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Integer.toUnsignedLong(Murmur2.hash32(bytes, offset, length, 0));
    }
  },
  MURMUR3(32) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Integer.toUnsignedLong(MURMUR3_32.hashBytesToInt(bytes, offset, length));
    }
  },
  MD5(32) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Integer.toUnsignedLong(Digest.md5().firstWord(bytes, offset, length));
    }
  },
  SHA1(32) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Integer.toUnsignedLong(Digest.sha1().firstWord(bytes, offset, length));
    }
  },
  CRC32(32) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Crc.crc32(bytes, offset, length);
    }
  },
  CRC16(16) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Crc.crc16(bytes, offset, length);
    }
  },
  FNV1A(32) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Integer.toUnsignedLong(Fnv.fnv1a(bytes, offset, length));
    }
  },
  FNV1_MIX(31) {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Fnv.mixed(bytes, offset, length);
    }
  };

  private static final Hasher32 MURMUR3_32 = Hashing.murmur3_32();

  private final int bits;

  StandardHash(int bits) {
    this.bits = bits;
  }

  /** Returns the hash of this name, or throws. */
  static StandardHash named(String name) {
    for (StandardHash hash : values()) {
      if (hash.label().equals(name)) {
        return hash;
      }
    }
    throw new IllegalArgumentException(
        "unknown hash '" + name + "'; choose from " + String.join(", ", names()));
  }

  /** Returns all names. */
  static List<String> names() {
    return Arrays.stream(values()).map(StandardHash::label).toList();
  }

  @Override
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public int bits() {
    return bits;
  }
}
