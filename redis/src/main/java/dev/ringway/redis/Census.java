package dev.ringway.redis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A server's own count of its keys, with enough of its statistics to bound how many can have gone
 * since. A listing is checked against it, since a SCAN that skips keys says nothing of it.
 *
 * @param changes writes since the last save, expiries and evictions
 * @param period changes whenever a save or a reset starts those counts again
 */
record Census(long keys, long changes, String period) {
  static Census of(Link link) {
    // Statistics come before the count here and after the listing, so that they cover all between.
    link.send("INFO", "persistence");
    link.send("INFO", "stats");
    link.send("DBSIZE");
    List<@Nullable Object> replies = link.results();
    Info saves = Info.parse(replies.get(0));
    Info stats = Info.parse(replies.get(1));
    return new Census(
        replies.get(2) instanceof Long keys ? keys : 0,
        saves.number("rdb_changes_since_last_save")
            + stats.number("expired_keys")
            + stats.number("evicted_keys"),
        saves.text("rdb_last_save_time") + " " + saves.text("rdb_saves"));
  }

  /** Returns how many keys were certainly there from this census to a later one. */
  long keysUntil(Census later) {
    boolean comparable = period.equals(later.period) && later.changes >= changes;
    // The later count guards against deletions that the statistics do not show, as on a replica.
    return comparable ? Math.min(later.keys, keys - (later.changes - changes)) : 0;
  }
}
