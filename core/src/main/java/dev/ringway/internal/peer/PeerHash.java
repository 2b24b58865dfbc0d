package dev.ringway.internal.peer;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.ringway.Hash;
import dev.ringway.internal.hash.Digest;
import dev.ringway.internal.hash.Murmur2;
import dev.ringway.internal.hash.NamedHash;
import java.util.Locale;

/** The key hashes of the peers that offer no choice. */
enum PeerHash implements Hash, NamedHash {
  /** The first four bytes of MD5, little-endian. */
  KETAMA {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      int word = Digest.md5().firstWord(bytes, offset, length);
      return Integer.toUnsignedLong(Integer.reverseBytes(word));
    }

    @Override
    public int bits() {
      return Integer.SIZE;
    }
  },
  /** MurmurHash64A with the seed of Jedis. */
  JEDIS {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Murmur2.hash64(bytes, offset, length, 0x1234ABCD);
    }
  },
  /** The first half of the 128-bit MurmurHash3. */
  GUAVA {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Hashing.murmur3_128().hashBytesToLong(bytes, offset, length);
    }
  };

  @Override
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
