package dev.ringway.store.sql;

import java.util.Map;

/**
 * Where one server stands among those of its node.
 *
 * @param identity the same for all routes to the server
 * @param term rises with each promotion; 0 if the server does not tell
 * @param position how much it holds of each stream in the log
 */
record Standing(String identity, boolean readOnly, long term, Map<String, Long> position) {
  /** Returns whether this server holds all that another did. */
  boolean hasReached(Standing other) {
    return other.position.entrySet().stream()
        .allMatch(stream -> position.getOrDefault(stream.getKey(), 0L) >= stream.getValue());
  }

  /** Returns whether this is a former primary, whose place another has taken. */
  boolean precedes(long laterTerm) {
    return term > 0 && term < laterTerm;
  }
}
