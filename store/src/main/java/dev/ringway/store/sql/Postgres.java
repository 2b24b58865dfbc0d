package dev.ringway.store.sql;

import dev.ringway.store.StoreOptions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;

/** PostgreSQL. */
final class Postgres implements Dialect {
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

  @Override
  public void initialize(Connection connection, StoreOptions options) throws SQLException {
    connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
    try (Statement statement = connection.createStatement()) {
      statement.execute("SET idle_in_transaction_session_timeout = " + options.lease().toMillis());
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
  public String begin(boolean exclusive) {
    return "BEGIN; LOCK TABLE ringway_shard IN "
        + (exclusive ? "EXCLUSIVE" : "ROW SHARE")
        + " MODE";
  }
}
