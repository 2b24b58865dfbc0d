package dev.ringway.internal.hash;

/** Marks a built-in hash, which a saved placement can refer to. */
public interface NamedHash {
  /** Returns the name that users give. */
  String label();
}
