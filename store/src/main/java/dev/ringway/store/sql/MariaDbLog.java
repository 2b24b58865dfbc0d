package dev.ringway.store.sql;

import static dev.ringway.store.sql.ReplicationLog.rows;

import dev.ringway.store.Replication.Replica;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** MariaDB's replication. It has no terms, and a position counts transactions in each domain. */
final class MariaDbLog implements ReplicationLog {
  /** The state of both a missing privilege and a statement that MySQL no longer knows. */
  private static final String NOT_ALLOWED = "42000";

  /** An administrator may write on a read-only server, so no error would give it away. */
  private static final String READ_ONLY = "(CONCAT(@@global.read_only) NOT IN ('0', 'OFF'))";

  /** MySQL skips the comment, and so has no position. */
  private static final String STANDING =
      "SELECT CONCAT_WS('/', @@hostname, @@port, @@datadir), "
          + READ_ONLY
          + ", CONCAT('' /*M! , @@global.gtid_current_pos */)";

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
        "SHOW SLAVE HOSTS",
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
            "SHOW SLAVE STATUS",
            row -> {
              Duration lag = Duration.ofSeconds(row.getLong("Seconds_Behind_Master"));
              return new Replica(name, !row.wasNull(), bytes, row.wasNull() ? UNKNOWN_TIME : lag);
            })
        .stream()
        .findFirst()
        .orElse(new Replica(name, level, bytes, level ? Duration.ZERO : UNKNOWN_TIME));
  }

  /** Reads {@code DOMAIN-SERVER-SEQUENCE,...}. */
  private static Map<String, Long> position(String gtids) {
    Map<String, Long> position = new HashMap<>();
    for (String gtid : gtids.split(",", -1)) {
      String[] parts = gtid.strip().split("-", -1);
      if (parts.length == 3) {
        position.put(parts[0], Long.parseUnsignedLong(parts[2]));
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
