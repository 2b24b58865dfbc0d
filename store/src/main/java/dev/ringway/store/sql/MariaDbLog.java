package dev.ringway.store.sql;

import static dev.ringway.store.sql.ReplicationLog.rows;

import dev.ringway.store.Replication.Replica;
import dev.ringway.store.sql.Standing.Span;
import java.sql.Connection;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * MariaDB's and MySQL's replication. It has no terms, and a position counts transactions. In a
 * statement, each server reads its own kind of comment and skips the other's.
 */
final class MariaDbLog implements ReplicationLog {
  /** The state of both a missing privilege and a statement that an old MySQL does not know. */
  private static final String NOT_ALLOWED = "42000";

  /** An administrator may write on a read-only server, so no error would give it away. */
  private static final String READ_ONLY = "(CONCAT(@@global.read_only) NOT IN ('0', 'OFF'))";

  /** A MySQL whose {@code gtid_mode} is off has no position. */
  private static final String STANDING =
      "SELECT CONCAT_WS('/', @@hostname, @@port, @@datadir), "
          + READ_ONLY
          + ", CONCAT('' /*M! , @@global.gtid_current_pos */"
          + " /*!50700 , IF(@@global.gtid_mode = 'ON', @@global.gtid_executed, '') */)";

  @Override
  public String readOnly() {
    return READ_ONLY;
  }

  @Override
  public Standing standing(Connection connection) throws SQLException {
    return rows(
            connection,
            STANDING,
            row -> new Standing(row.getString(1), row.getBoolean(2), 0, position(row.getString(3))))
        .get(0);
  }

  @Override
  public List<Replica> followers(Connection primary) throws SQLException {
    return ifAllowed(
        primary,
        "SHOW /*M! SLAVE HOSTS */ /*!80022 REPLICAS */",
        row ->
            new Replica(
                row.getString("Host") + ":" + row.getInt("Port"),
                true,
                UNKNOWN_BYTES,
                UNKNOWN_TIME));
  }

  @Override
  public Replica lag(String name, Connection replica, Standing primary) throws SQLException {
    boolean level = standing(replica).hasReached(primary) && !primary.position().isEmpty();
    long bytes = level ? 0 : UNKNOWN_BYTES;
    return ifAllowed(
            replica,
            "SHOW /*M! SLAVE */ /*!80022 REPLICA */ STATUS",
            row -> {
              Duration lag = Duration.ofSeconds(row.getLong(lagColumn(row.getMetaData())));
              return new Replica(name, !row.wasNull(), bytes, row.wasNull() ? UNKNOWN_TIME : lag);
            })
        .stream()
        .findFirst()
        .orElse(new Replica(name, level, bytes, level ? Duration.ZERO : UNKNOWN_TIME));
  }

  private static int lagColumn(ResultSetMetaData columns) throws SQLException {
    int column = 1;
    while (!columns.getColumnLabel(column).startsWith("Seconds_Behind_")) {
      column++;
    }
    return column;
  }

  /** Reads MariaDB's {@code DOMAIN-SERVER-LAST,...} or MySQL's {@code UUID:FIRST-LAST:TAG:...}. */
  static List<Span> position(String gtids) {
    List<Span> position = new ArrayList<>();
    for (String gtid : gtids.split(",", -1)) {
      String[] parts = gtid.strip().split(":", -1);
      String[] numbers = parts[0].split("-", -1);
      if (parts.length == 1 && numbers.length == 3) {
        position.add(new Span(numbers[0], 0, Long.parseUnsignedLong(numbers[2])));
      }
      String stream = parts[0];
      for (int i = 1; i < parts.length; i++) {
        if (Character.isDigit(parts[i].charAt(0))) {
          String[] ends = parts[i].split("-", 2);
          position.add(
              new Span(stream, Long.parseLong(ends[0]), Long.parseLong(ends[ends.length - 1])));
        } else {
          stream = parts[0] + ":" + parts[i];
        }
      }
    }
    return position;
  }

  private static <T> List<T> ifAllowed(Connection connection, String sql, Session.Row<T> reader)
      throws SQLException {
    try {
      return rows(connection, sql, reader);
    } catch (SQLException e) {
      if (NOT_ALLOWED.equals(e.getSQLState())) {
        return List.of();
      }
      throw e;
    }
  }
}
