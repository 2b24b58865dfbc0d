package dev.ringway.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Hash;
import dev.ringway.internal.hash.StandardHash;
import org.jspecify.annotations.Nullable;

/** Turns each kind of key into its hash. */
public final class KeyHash {
  private static final int SCRATCH_BYTES = 256;
  private static final ThreadLocal<byte[]> SCRATCH =
      ThreadLocal.withInitial(() -> new byte[SCRATCH_BYTES]);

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
    int length = key.length();
    if (length <= SCRATCH_BYTES) {
      byte[] scratch = SCRATCH.get();
      int seen = 0;
      for (int i = 0; i < length; i++) {
        char c = key.charAt(i);
        seen |= c;
        scratch[i] = (byte) c;
      }
      if (seen < 0x80) {
        return of(scratch, 0, length);
      }
    }
    byte[] bytes = key.getBytes(UTF_8);
    return of(bytes, 0, bytes.length);
  }

  public long of(long key) {
    if (hash == StandardHash.XXH3) {
      return StandardHash.xxh3(key);
    }
    byte[] bytes = SCRATCH.get();
    for (int i = 0; i < Long.BYTES; i++) {
      bytes[i] = (byte) (key >>> (Byte.SIZE * i));
    }
    return hash.hash(bytes, 0, Long.BYTES);
  }
}
