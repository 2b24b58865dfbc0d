package dev.ringway.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Hash;
import dev.ringway.internal.hash.NamedHash;
import dev.ringway.internal.hash.Scratch;
import dev.ringway.internal.hash.StandardHash;
import dev.ringway.internal.hash.Xxh3;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Turns each kind of key into its hash. */
public final class KeyHash {
  private final Hash hash;
  private final @Nullable HashTag tag;

  /** A caller's hash might look up another key meanwhile, so it is never lent the scratch array. */
  private final boolean builtIn;

  KeyHash(Hash hash, @Nullable HashTag tag) {
    this.hash = hash;
    this.tag = tag;
    this.builtIn = hash instanceof NamedHash;
  }

  public long of(byte[] key, int offset, int length) {
    return tag == null ? hash.hash(key, offset, length) : tag.hash(hash, key, offset, length);
  }

  public long of(String key) {
    if (hash == StandardHash.XXH3 && tag == null) {
      return Xxh3.hash(key);
    }
    byte[] bytes = builtIn ? Scratch.ofAscii(key) : null;
    int length = key.length();
    if (bytes == null) {
      bytes = key.getBytes(UTF_8);
      length = bytes.length;
    }
    return of(bytes, 0, length);
  }

  public long of(long key) {
    if (hash == StandardHash.XXH3) {
      return Xxh3.hash(key);
    }
    byte[] bytes =
        builtIn
            ? Scratch.of(key)
            : ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(key).array();
    return hash.hash(bytes, 0, Long.BYTES);
  }
}
