package dev.ringway.store.sql;

import dev.ringway.store.Entry;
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

/** The statements on a shard's data. A row that has expired counts as absent. */
final class Rows {
  /** The most keys in one statement. */
  static final int CHUNK = 1000;

  /** The most bytes of keys in one statement, which then fits a packet limit of 1 MiB. */
  private static final int CHUNK_BYTES = 256 << 10;

  /** Longer values are left out of listings and fetched singly, which bounds a page's bytes. */
  private static final int LISTED_BYTES = 8 << 10;

  static final String LIVE = "(expires IS NULL OR expires > ?)";
  private static final String WHOLE = "SELECT k, v, expires, 0 FROM ringway_data WHERE ";
  static final String LISTED_COLUMNS =
      "k, CASE WHEN LENGTH(v) <= %d THEN v END, expires, CASE WHEN LENGTH(v) <= %d THEN 0 ELSE 1 END"
          .formatted(LISTED_BYTES, LISTED_BYTES);
  private static final String LISTED = "SELECT " + LISTED_COLUMNS + " FROM ringway_data WHERE ";

  /** A row in a listing, whose value is missing if it is long. */
  record Listed(Entry entry, boolean truncated) {}

  /** A key, and the length of its value. */
  @SuppressWarnings("ArrayRecordComponent")
  record Sized(byte[] key, long bytes) {}

  private final Session session;

  Rows(Session session) {
    this.session = session;
  }

  /** Splits keys into runs that fit one statement. */
  static List<List<byte[]>> chunks(List<byte[]> keys) {
    List<List<byte[]>> chunks = new ArrayList<>();
    for (int from = 0, to = 0; from < keys.size(); from = to) {
      for (long bytes = 0; to < keys.size() && to - from < CHUNK && bytes < CHUNK_BYTES; to++) {
        bytes += keys.get(to).length;
      }
      chunks.add(keys.subList(from, to));
    }
    return chunks;
  }

  /** Returns the parameters that store an entry: its key, value and expiry. */
  static List<Object> columns(Entry entry) {
    return Arrays.asList(
        entry.key(), entry.value(), entry.expiresAt().map(Instant::toEpochMilli).orElse(null));
  }

  List<Entry> find(List<byte[]> keys) throws SQLException {
    return session.query(
        WHOLE + among(keys) + " AND " + LIVE, withNow(keys), row -> listed(row).entry());
  }

  /** Lists these keys' rows, expired or not. */
  List<Listed> list(List<byte[]> keys) throws SQLException {
    return session.query(LISTED + among(keys), keys, Rows::listed);
  }

  /** Finds the live ones among these keys whose values are longer than this. */
  List<Sized> longerThan(long bytes, List<byte[]> keys) throws SQLException {
    List<Object> parameters = withNow(keys);
    parameters.add(bytes);
    return session.query(
        "SELECT k, LENGTH(v) FROM ringway_data WHERE %s AND %s AND LENGTH(v) > ?"
            .formatted(among(keys), LIVE),
        parameters,
        row -> new Sized(bytes(row, 1), row.getLong(2)));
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
    session.database.dialect.store(session, sorted);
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

  private static String among(List<byte[]> keys) {
    return "k IN (" + String.join(",", Collections.nCopies(keys.size(), "?")) + ")";
  }

  private static List<Object> withNow(List<byte[]> keys) {
    List<Object> parameters = new ArrayList<>(keys);
    parameters.add(System.currentTimeMillis());
    return parameters;
  }

  static Listed listed(ResultSet row) throws SQLException {
    Entry entry = Entry.of(bytes(row, 1), bytes(row, 2));
    long expires = row.getLong(3);
    return new Listed(
        row.wasNull() ? entry : entry.expiringAt(Instant.ofEpochMilli(expires)),
        row.getInt(4) != 0);
  }

  /** SQLite's driver may give null for no bytes. */
  static byte[] bytes(ResultSet row, int column) throws SQLException {
    return Objects.requireNonNullElseGet(row.getBytes(column), () -> new byte[0]);
  }
}
