package dev.ringway.store.sql;

import java.util.List;

/**
 * Where one server stands among those of its node.
 *
 * @param identity the same for all routes to the server
 * @param term rises with each promotion; 0 if the server does not tell
 * @param position the parts of the log that it holds
 */
record Standing(String identity, boolean readOnly, long term, List<Span> position) {
  /** An unbroken part of one stream in the log, with both its ends. */
  record Span(String stream, long first, long last) {
    boolean covers(Span other) {
      return stream.equals(other.stream) && first <= other.first && last >= other.last;
    }
  }

  /** Returns whether this server holds all that another did. */
  boolean hasReached(Standing other) {
    return other.position.stream()
        .allMatch(wanted -> position.stream().anyMatch(held -> held.covers(wanted)));
  }

  /** Returns whether this is a former primary, whose place another has taken. */
  boolean precedes(long laterTerm) {
    return term > 0 && term < laterTerm;
  }
}
