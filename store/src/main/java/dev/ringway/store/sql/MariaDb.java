package dev.ringway.store.sql;

import dev.ringway.store.Store;
import dev.ringway.store.StoreOptions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;

/** MariaDB and MySQL, on InnoDB. */
final class MariaDb implements Dialect {
  @Override
  public Properties properties(StoreOptions options) {
    Properties properties = new Properties();
    properties.setProperty("connectTimeout", Long.toString(options.timeout().toMillis()));
    properties.setProperty("socketTimeout", Long.toString(options.timeout().toMillis()));
    return properties;
  }

  /** MySQL skips the marked comment: it can only end any connection that is idle for a minute. */
  @Override
  public void initialize(Connection connection, StoreOptions options) throws SQLException {
    connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "SET SESSION sql_mode = 'STRICT_ALL_TABLES', wait_timeout = 60"
              + (" /*M! , idle_transaction_timeout = "
                  + options.lease().plusMillis(999).toSeconds())
              + " */");
    }
  }

  @Override
  public List<String> schema() {
    return List.of(
        "CREATE TABLE IF NOT EXISTS ringway_data (k VARBINARY("
            + Store.MAX_KEY_BYTES
            + ") PRIMARY KEY, v LONGBLOB NOT NULL, expires BIGINT, INDEX ringway_expiry (expires))"
            + " ENGINE = InnoDB ROW_FORMAT = DYNAMIC",
        MARKER_TABLE + " ENGINE = InnoDB CHARACTER SET utf8mb4");
  }

  @Override
  public String findTables() {
    return "SELECT 1 FROM information_schema.tables"
        + " WHERE table_schema = DATABASE() AND table_name = 'ringway_shard'";
  }

  @Override
  public String identity(Database database) {
    return database.text("SELECT CONCAT_WS('/', @@hostname, @@port, @@datadir, DATABASE())");
  }

  @Override
  public String begin(boolean exclusive) {
    return "START TRANSACTION";
  }

  @Override
  public String selectMarker(boolean exclusive) {
    return SELECT_MARKER + (exclusive ? " FOR UPDATE" : " LOCK IN SHARE MODE");
  }

  @Override
  public String upsert() {
    return UPSERT + "ON DUPLICATE KEY UPDATE v = VALUES(v), expires = VALUES(expires)";
  }
}
