package dev.ringway.store.sql;

import dev.ringway.store.Entry;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Stores rows on MariaDB, in statements that fit the server's packet limit. It drops the connection
 * of a client that sends more.
 *
 * <p>Each statement waits for the one before. A driver's batch would not, and after a deadlock has
 * rolled the transaction back, the rest of the batch would be committed with no lock on the marker.
 */
final class PacketWriter {
  private static final String UPDATE =
      " ON DUPLICATE KEY UPDATE v = VALUES(v), expires = VALUES(expires)";

  /** More than the text of a statement, and than that of a row, besides its keys and values. */
  private static final int STATEMENT_BYTES = 256;

  private static final int ROW_BYTES = 64;

  private final Session session;
  private final long groupBytes;
  private final List<Entry> group = new ArrayList<>();
  private long bytes;

  /** Short rows share statements of up to this size, which every connection must accept. */
  PacketWriter(Session session, long packetBytes) {
    this.session = session;
    this.groupBytes = packetBytes - STATEMENT_BYTES;
  }

  void write(List<Entry> entries) throws SQLException {
    for (Entry entry : entries) {
      // A driver may send two bytes for one.
      long size = 2L * (entry.key().length + entry.value().length) + ROW_BYTES;
      if (bytes + size > groupBytes || group.size() == Rows.CHUNK) {
        flush();
      }
      if (size > groupBytes) {
        writeInParts(entry);
      } else {
        group.add(entry);
        bytes += size;
      }
    }
    flush();
  }

  private void flush() throws SQLException {
    if (!group.isEmpty()) {
      session.update(
          Dialect.INSERT
              + String.join(",", Collections.nCopies(group.size(), Dialect.ROW))
              + UPDATE,
          group.stream().flatMap(entry -> Rows.columns(entry).stream()).toList());
    }
    group.clear();
    bytes = 0;
  }

  /** The server will join parts up to its packet limit, and no further. */
  private void writeInParts(Entry entry) throws SQLException {
    byte[] value = entry.value();
    long packet = session.number("SELECT @@session.max_allowed_packet");
    if (value.length > packet) {
      long raised = session.database.dialect.largestValue(session);
      throw value.length > raised
          ? session.database.tooLarge(entry.key(), value.length, raised)
          : session.database.renewConnections(
              "does not give new connections its max_allowed_packet");
    }
    int part = (int) Math.max(1, (packet - STATEMENT_BYTES - ROW_BYTES) / 2 - entry.key().length);
    List<Object> first = Rows.columns(entry);
    first.set(1, Arrays.copyOf(value, Math.min(part, value.length)));
    session.update(Dialect.INSERT + Dialect.ROW + UPDATE, first);
    for (int from = part; from < value.length; from += part) {
      session.update(
          "UPDATE ringway_data SET v = CONCAT(v, ?) WHERE k = ?",
          List.of(
              Arrays.copyOfRange(value, from, Math.min(value.length, from + part)), entry.key()));
    }
  }
}
