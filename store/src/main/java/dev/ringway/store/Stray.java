package dev.ringway.store;

import dev.ringway.store.text.KeyText;

/** A key on a node that does not own it, where no read can see it. */
public interface Stray {
  /** {@return the key} */
  byte[] key();

  /** {@return the name of the node that holds it} */
  String node();

  /** {@return the name of the node that owns it} */
  String owner();

  /** {@return the key as printable text, with other bytes escaped and a long key cut short} */
  default String displayKey() {
    return KeyText.of(key());
  }
}
