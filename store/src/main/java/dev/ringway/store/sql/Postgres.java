package dev.ringway.store.sql;

import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Marker;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/**
 * PostgreSQL, directly or behind a pooler that lends a connection for one transaction at a time. So
 * no setting outlasts a transaction.
 */
final class Postgres implements Dialect {
  private static final String LOCK_NOT_AVAILABLE = "55P03";

  private static final String INSUFFICIENT_RESOURCES = "53";
  private static final String CANNOT_CONNECT_NOW = "57P03";

  /** Other programs are spared, and so are readers, who hold nobody up. */
  private static final String END_FROZEN =
      """
      SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE datname = current_database() AND application_name = current_setting('application_name')
        AND wait_event_type = 'Client' AND state_change < now() - ? * interval '1 millisecond'
        AND pid IN (SELECT pid FROM pg_locks
          WHERE relation = to_regclass('ringway_shard') AND granted AND mode <> 'AccessShareLock')
      """;

  private final long leaseMillis;

  Postgres(StoreOptions options) {
    this.leaseMillis = options.lease().toMillis();
  }

  @Override
  public Optional<ReplicationLog> log() {
    return Optional.of(new PostgresLog());
  }

  @Override
  public Properties properties(StoreOptions options) {
    String seconds = Long.toString(options.timeout().plusMillis(999).toSeconds());
    Properties properties = new Properties();
    properties.setProperty("connectTimeout", seconds);
    properties.setProperty("socketTimeout", seconds);
    properties.setProperty("ApplicationName", "ringway");
    // Its details would put keys and values into error messages.
    properties.setProperty("logServerErrorDetail", "false");
    return properties;
  }

  /** It would make a standby look like a host that does not answer. */
  @Override
  public boolean overrides(String parameter) {
    return parameter.startsWith("targetServerType=");
  }

  /**
   * A prepared statement is faster, but stays on one of the server's connections. A pooler gives
   * itself away by greeting its client with a process id that is not the server's.
   */
  @Override
  public void initialize(Connection connection, StoreOptions options) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet backend = statement.executeQuery("SELECT pg_backend_pid()")) {
      // The driver is the user's to supply, so this module cannot name its classes.
      Class<?> driver = connection.getClass();
      if (!backend.next()
          || !driver.getMethod("getBackendPID").invoke(connection).equals(backend.getInt(1))) {
        driver.getMethod("setPrepareThreshold", int.class).invoke(connection, 0);
      }
    } catch (ReflectiveOperationException e) {
      // Another driver, or one wrapped by a tool, keeps the settings of its address.
    }
  }

  @Override
  public List<String> schema() {
    return List.of(
        "CREATE TABLE IF NOT EXISTS ringway_data"
            + " (k BYTEA PRIMARY KEY, v BYTEA NOT NULL, expires BIGINT)",
        PARTIAL_EXPIRY_INDEX,
        MARKER_TABLE);
  }

  @Override
  public String findTables() {
    return "SELECT 1 WHERE to_regclass('ringway_shard') IS NOT NULL";
  }

  @Override
  public String identity(Database database) {
    return database.text(
        "SELECT concat_ws('/', extract(epoch FROM pg_postmaster_start_time()),"
            + " current_setting('port'), current_database(), current_schema())");
  }

  /** A table lock, since its queue is fair: overlapping row locks could starve the fence. */
  @Override
  public Optional<Marker> begin(Session session, boolean exclusive, Duration patience)
      throws SQLException {
    return session.markerAfterPrepared(
        "BEGIN ISOLATION LEVEL READ COMMITTED"
            + ("; SET LOCAL idle_in_transaction_session_timeout = " + leaseMillis)
            + ("; SET LOCAL lock_timeout = " + patience.toMillis())
            + ("; LOCK TABLE ringway_shard IN " + (exclusive ? "EXCLUSIVE" : "ROW SHARE"))
            + (" MODE; " + selectMarker()));
  }

  /** A frozen member's snapshot stops nobody, but must not hold vacuuming back for good. */
  @Override
  public String beginSnapshot() {
    return "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
        + "; SET LOCAL idle_in_transaction_session_timeout = '1min'";
  }

  @Override
  public boolean lockTimedOut(SQLException failure) {
    return LOCK_NOT_AVAILABLE.equals(failure.getSQLState());
  }

  @Override
  public boolean busy(SQLException failure) {
    String state = String.valueOf(failure.getSQLState());
    return lockTimedOut(failure)
        || state.startsWith(INSUFFICIENT_RESOURCES)
        || state.equals(CANNOT_CONNECT_NOW)
        // PgBouncer gives all its errors one state.
        || String.valueOf(failure.getMessage()).contains("no more connections allowed");
  }

  /**
   * The server's own timeout does not run in the middle of a statement or a reply. The caller has
   * waited for a lease, and half of one in silence tells a frozen member from a busy one.
   */
  @Override
  public void endFrozen(Session session) throws SQLException {
    session.query(END_FROZEN, List.of(leaseMillis / 2), row -> true);
  }
}
