package dev.ringway.store.sql;

import dev.ringway.store.spi.Shard.After;
import dev.ringway.store.text.KeyText;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One page of a shard's live rows in byte order, proven whole.
 *
 * <p>A row that a listing skips would be left behind by a change, and missed by {@code verify} as
 * well. So the server also counts the rows in the page's range, with no sorting and no limit. Both
 * queries see one snapshot and one time of day, so neither a write nor an expiry sets them apart.
 */
final class Listing {
  private final Session session;
  private final @Nullable After cursor;
  private final int limit;
  private final long now = System.currentTimeMillis();

  Listing(Session session, @Nullable After cursor, int limit) {
    this.session = session;
    this.cursor = cursor;
    this.limit = limit;
  }

  List<byte[]> keys() throws SQLException {
    return page("k", row -> Rows.bytes(row, 1), key -> key);
  }

  List<Rows.Listed> rows() throws SQLException {
    return page(Rows.LISTED_COLUMNS, Rows::listed, row -> row.entry().key());
  }

  private <T> List<T> page(String columns, Session.Row<T> reader, Function<T, byte[]> keyOf)
      throws SQLException {
    session.beginSnapshot();
    List<T> page = select(columns, null, " ORDER BY k LIMIT " + limit, reader);
    byte[] last = page.size() < limit ? null : keyOf.apply(page.get(limit - 1));
    long counted = select("COUNT(*)", last, "", row -> row.getLong(1)).get(0);
    session.rollBack();
    if (counted != page.size()) {
      throw untrusted(
          "listed " + page.size() + " where it counts " + KeyText.count(counted, "live"));
    }
    byte[] previous = cursor == null ? null : cursor.key();
    for (T item : page) {
      byte[] key = keyOf.apply(item);
      if (previous != null && Arrays.compareUnsigned(previous, key) >= 0) {
        throw untrusted("listed '" + KeyText.of(key) + "' out of byte order");
      }
      previous = key;
    }
    return page;
  }

  private <T> List<T> select(
      String columns, byte @Nullable [] last, String ending, Session.Row<T> reader)
      throws SQLException {
    StringBuilder sql = new StringBuilder("SELECT " + columns + " FROM ");
    sql.append(session.database.dialect.dataInKeyOrder()).append(" WHERE ").append(Rows.LIVE);
    List<Object> parameters = new ArrayList<>(List.of(now));
    if (cursor != null) {
      sql.append(" AND k > ?");
      parameters.add(cursor.key());
    }
    if (last != null) {
      sql.append(" AND k <= ?");
      parameters.add(last);
    }
    return session.query(sql + ending, parameters, reader);
  }

  private RuntimeException untrusted(String finding) {
    return session.database.context.failure(
        finding + ", so its listing cannot be trusted: check the table ringway_data and its index");
  }
}
