package dev.ringway.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Hash;
import dev.ringway.internal.hash.StandardHash;
import org.jspecify.annotations.Nullable;

/** Turns each kind of key into its hash. */
public final class KeyHash {
  private static final ThreadLocal<byte[]> LONG_BYTES =
      ThreadLocal.withInitial(() -> new byte[Long.BYTES]);

  private final Hash hash;
  private final @Nullable HashTag tag;

  KeyHash(Hash hash, @Nullable HashTag tag) {
    this.hash = hash;
    this.tag = tag;
  }

  public long of(byte[] key, int offset, int length) {
    return tag == null ? hash.hash(key, offset, length) : tag.hash(hash, key, offset, length);
  }

  public long of(String key) {
    byte[] bytes = key.getBytes(UTF_8);
    return of(bytes, 0, bytes.length);
  }

  public long of(long key) {
    if (hash == StandardHash.XXH3) {
      return StandardHash.xxh3(key);
    }
    byte[] bytes = LONG_BYTES.get();
    for (int i = 0; i < Long.BYTES; i++) {
      bytes[i] = (byte) (key >>> (Byte.SIZE * i));
    }
    return hash.hash(bytes, 0, Long.BYTES);
  }
}
