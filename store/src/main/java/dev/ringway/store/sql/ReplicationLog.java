package dev.ringway.store.sql;

import dev.ringway.store.Replication.Replica;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** How one kind of server tells of its replication. */
sealed interface ReplicationLog permits PostgresLog, MariaDbLog {
  long UNKNOWN_BYTES = -1;
  Duration UNKNOWN_TIME = Duration.ofMillis(-1);

  /** A question for one server. */
  interface Question<T> {
    T ask(Connection connection) throws SQLException;
  }

  /** Returns an expression that is true on a server that is not to be written. */
  String readOnly();

  /** Asks a server where it stands, which needs no privilege. */
  Standing standing(Connection connection) throws SQLException;

  /** Asks a primary for the replicas that are connected to it. */
  List<Replica> followers(Connection primary) throws SQLException;

  /** Asks a replica how far it is behind. */
  Replica lag(String name, Connection replica, Standing primary) throws SQLException;

  /**
   * Returns a question to ask this primary again and again: which of the replicas that it sees now
   * still lack some of what it has committed by now?
   */
  default Question<List<String>> stragglers(Connection primary) throws SQLException {
    return same -> List.of();
  }

  /** Runs a query without preparing it, so that it also passes a pooler. */
  static <T> List<T> rows(Connection connection, String sql, Session.Row<T> reader)
      throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      List<T> results = new ArrayList<>();
      while (rows.next()) {
        results.add(reader.read(rows));
      }
      return results;
    }
  }
}
