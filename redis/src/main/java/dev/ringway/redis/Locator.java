package dev.ringway.redis;

import java.io.IOException;

/** Finds the server to which a node's address leads now. Thread-safe. */
interface Locator {
  /** Returns the server, and may block. */
  Endpoint locate() throws IOException;

  /** Notes that the server failed or is no primary, so that the next answer is found afresh. */
  default void doubt() {}

  /** Returns how many replicas could be promoted, as far as that is known here. */
  default int promotableReplicas() {
    return 0;
  }

  default void close() {}
}
