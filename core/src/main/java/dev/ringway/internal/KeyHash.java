package dev.ringway.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Hash;
import dev.ringway.internal.hash.NamedHash;
import dev.ringway.internal.hash.Scratch;
import dev.ringway.internal.hash.Xxh3;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns each kind of key into its hash. */
public final class KeyHash {
  private static final Hash XXH3 = Hash.named("xxh3");

  private final Hash hash;
  private final @Nullable HashTag tag;
  private final @Nullable Prefixes together;

  /** A caller's hash might look up another key meanwhile, so it is never lent the scratch array. */
  private final boolean builtIn;

  KeyHash(Hash hash, @Nullable HashTag tag, Prefixes together) {
    this.hash = hash;
    this.tag = tag;
    this.together = together.texts().isEmpty() ? null : together;
    this.builtIn = hash instanceof NamedHash;
  }

  public long of(byte[] key, int offset, int length) {
    return of(hash, key, offset, length);
  }

  /** Returns a copy of the bytes of a key that are hashed. */
  public byte[] hashedPart(byte[] key) {
    // A tag rule shows its choice only to a hash, so this one answers with where it was pointed.
    long span = of((bytes, from, count) -> (long) from << Integer.SIZE | count, key, 0, key.length);
    int first = (int) (span >>> Integer.SIZE);
    return Arrays.copyOfRange(key, first, first + (int) span);
  }

  public long of(String key) {
    if (hash == XXH3 && tag == null && together == null) {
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
    if (hash == XXH3) {
      return Xxh3.hash(key);
    }
    byte[] bytes =
        builtIn
            ? Scratch.of(key)
            : ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(key).array();
    return hash.hash(bytes, 0, Long.BYTES);
  }

  private long of(Hash function, byte[] key, int offset, int length) {
    int kept = together == null ? length : together.cut(key, offset, length);
    return tag == null ? function.hash(key, offset, kept) : tag.hash(function, key, offset, kept);
  }
}
