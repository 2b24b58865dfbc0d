package dev.ringway.internal;

import dev.ringway.Hash;

/** A rule for which part of a key is hashed. Implementations are values. */
public interface HashTag {
  /** Returns the two delimiters. */
  String delimiters();

  /** Hashes the key's tag, or the whole key if it has none. */
  long hash(Hash hash, byte[] key, int offset, int length);
}
