package dev.ringway.internal.hash;

import dev.ringway.Hash;

/** A built-in hash, which a saved placement can refer to. */
public interface NamedHash extends Hash {
  /** Returns the name that users give. */
  String label();
}
