package dev.ringway.store.sql;

import dev.ringway.store.Entry;
import dev.ringway.store.spi.Shard.After;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The statements on a shard's data. A row that has expired counts as absent. */
final class Rows {
  /** The most keys in one statement. */
  static final int CHUNK = 1000;

  /** Longer values are left out of listings and fetched singly, which bounds a page's bytes. */
  private static final int LISTED_BYTES = 8 << 10;

  private static final String LIVE = "(expires IS NULL OR expires > ?)";
  private static final String WHOLE = "SELECT k, v, expires, 0 FROM ringway_data WHERE ";
  private static final String LISTED =
      "SELECT k, CASE WHEN LENGTH(v) <= %d THEN v END, expires, CASE WHEN LENGTH(v) <= %d THEN 0 ELSE 1 END"
              .formatted(LISTED_BYTES, LISTED_BYTES)
          + " FROM ringway_data WHERE ";

  /** A row in a listing, whose value is missing if it is long. */
  record Listed(Entry entry, boolean truncated) {}

  private final Session session;

  Rows(Session session) {
    this.session = session;
  }

  /** Splits a list into runs that fit one statement. */
  static <T> List<List<T>> chunks(List<T> items) {
    List<List<T>> chunks = new ArrayList<>();
    for (int from = 0; from < items.size(); from += CHUNK) {
      chunks.add(items.subList(from, Math.min(items.size(), from + CHUNK)));
    }
    return chunks;
  }

  List<Entry> find(List<byte[]> keys) throws SQLException {
    return session.query(
        WHOLE + among(keys) + " AND " + LIVE, withNow(keys), row -> listed(row).entry());
  }

  /** Lists these keys' rows, expired or not. */
  List<Listed> list(List<byte[]> keys) throws SQLException {
    return session.query(LISTED + among(keys), keys, Rows::listed);
  }

  List<Listed> listAfter(@Nullable After cursor, int limit) throws SQLException {
    return after(LISTED, cursor, limit, Rows::listed);
  }

  List<byte[]> keysAfter(@Nullable After cursor, int limit) throws SQLException {
    return after("SELECT k FROM ringway_data WHERE ", cursor, limit, row -> bytes(row, 1));
  }

  /** Returns a listed row with its value, unless it has gone since. */
  Optional<Entry> complete(Listed row) throws SQLException {
    return row.truncated()
        ? find(List.of(row.entry().key())).stream().findFirst()
        : Optional.of(row.entry());
  }

  long count() throws SQLException {
    return count(LIVE, withNow(List.of()));
  }

  /** Counts these keys' rows, expired or not. */
  long count(List<byte[]> keys) throws SQLException {
    return count(among(keys), keys);
  }

  /** Writes in key order, which suits the index and keeps two batches from deadlocking. */
  void put(List<Entry> entries) throws SQLException {
    List<Entry> sorted = new ArrayList<>(entries);
    sorted.sort(Comparator.comparing(Entry::key, Arrays::compareUnsigned));
    session.updateEach(
        session.database.dialect.upsert(),
        sorted,
        e ->
            Arrays.asList(
                e.key(), e.value(), e.expiresAt().map(Instant::toEpochMilli).orElse(null)));
  }

  /** Deletes these keys' rows, and returns how many were live. */
  int delete(List<byte[]> keys) throws SQLException {
    String all = "DELETE FROM ringway_data WHERE " + among(keys);
    int live = session.update(all + " AND " + LIVE, withNow(keys));
    if (live < keys.size()) {
      // A member whose clock is behind would still see an expired row.
      session.update(all, keys);
    }
    return live;
  }

  /** Deletes up to this many expired rows, and returns how many. */
  int purge(int limit) throws SQLException {
    long now = System.currentTimeMillis();
    // MariaDB allows a limit here only in a derived table.
    return session.update(
        "DELETE FROM ringway_data WHERE expires <= ? AND k IN"
            + " (SELECT k FROM (SELECT k FROM ringway_data WHERE expires <= ? LIMIT ?) AS old)",
        List.of(now, now, limit));
  }

  private long count(String condition, List<?> parameters) throws SQLException {
    String sql = "SELECT COUNT(*) FROM ringway_data WHERE " + condition;
    return session.query(sql, parameters, row -> row.getLong(1)).get(0);
  }

  private <T> List<T> after(String select, @Nullable After cursor, int limit, Session.Row<T> reader)
      throws SQLException {
    return session.query(
        select + (cursor == null ? "" : "k > ? AND ") + LIVE + " ORDER BY k LIMIT " + limit,
        withNow(cursor == null ? List.of() : List.of(cursor.key())),
        reader);
  }

  private static String among(List<byte[]> keys) {
    return "k IN (" + String.join(",", Collections.nCopies(keys.size(), "?")) + ")";
  }

  private static List<Object> withNow(List<byte[]> keys) {
    List<Object> parameters = new ArrayList<>(keys);
    parameters.add(System.currentTimeMillis());
    return parameters;
  }

  private static Listed listed(ResultSet row) throws SQLException {
    Entry entry = Entry.of(bytes(row, 1), bytes(row, 2));
    long expires = row.getLong(3);
    return new Listed(
        row.wasNull() ? entry : entry.expiringAt(Instant.ofEpochMilli(expires)),
        row.getInt(4) != 0);
  }

  /** SQLite's driver may give null for no bytes. */
  private static byte[] bytes(ResultSet row, int column) throws SQLException {
    return Objects.requireNonNullElseGet(row.getBytes(column), () -> new byte[0]);
  }
}
