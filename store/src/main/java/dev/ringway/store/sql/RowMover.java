package dev.ringway.store.sql;

import dev.ringway.store.Entry;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves rows between two SQL shards, with no lock on the source and no tombstones.
 *
 * <p>The copy is written but not committed; then the source is asked whether it still has the rows.
 * If so, no operation has run on the target yet, since each waits for the source's row to go; and
 * none can before this copy commits, since every other mover needs the locks that it holds. If not,
 * another mover was faster, and the copy is rolled back. So a slow mover can neither overwrite a
 * newer value nor bring a deleted key back.
 *
 * <p>Either server may fail over. So the target's replicas get the copy before the source's row is
 * deleted; and the source's replicas get the deletion, whoever made it, before an operation runs on
 * the target, or the row could come back and be copied over a newer value.
 */
final class RowMover {
  private final Session source;
  private final Session target;
  private final long epoch;

  RowMover(Session source, Session target, long epoch) {
    this.source = source;
    this.target = target;
    this.epoch = epoch;
  }

  /** Moves those of the keys that the source has, and returns how many. */
  int move(List<byte[]> keys) throws SQLException {
    Rows rows = new Rows(source);
    int moved = 0;
    for (boolean done = false; !done; ) {
      List<Rows.Listed> listed = rows.list(keys);
      source.admit(epoch);
      Instant now = Instant.now();
      List<Entry> small = new ArrayList<>();
      done = true;
      for (Rows.Listed row : listed) {
        if (row.truncated() || !row.entry().expiresAt().map(now::isBefore).orElse(true)) {
          // A long value goes alone, and an expired one is dropped without a copy.
          List<Entry> live = rows.find(List.of(row.entry().key()));
          boolean copied = copy(live);
          moved += copied ? drop(List.of(row.entry())) : 0;
          done &= copied;
        } else {
          small.add(row.entry());
        }
      }
      boolean copied = copy(small);
      moved += copied ? drop(small) : 0;
      done &= copied;
    }
    Standbys.await(source);
    return moved;
  }

  /** Copies entries read from the source, unless one of them has left it since. */
  boolean copy(List<Entry> entries) throws SQLException {
    return entries.isEmpty()
        || target.write(
            epoch,
            () -> {
              new Rows(target).put(entries);
              boolean current = new Rows(source).count(keys(entries)) == entries.size();
              if (!current) {
                target.rollBack();
              }
              return current;
            });
  }

  private int drop(List<Entry> entries) throws SQLException {
    if (entries.isEmpty()) {
      return 0;
    }
    Standbys.await(target);
    return source.write(epoch, () -> new Rows(source).delete(keys(entries)));
  }

  private static List<byte[]> keys(List<Entry> entries) {
    return entries.stream().map(Entry::key).toList();
  }
}
