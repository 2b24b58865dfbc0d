package dev.ringway.store.sql;

import dev.ringway.store.Entry;
import dev.ringway.store.Store;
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
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** MariaDB and MySQL, on InnoDB. */
final class MariaDb implements Dialect {
  private static final int LOCK_WAIT_TIMEOUT = 1205;

  /** Too many connections: for the server, for any one user, or for this account. */
  private static final Set<Integer> FULL = Set.of(1040, 1203, 1226);

  private static final String IDLE = "wait_timeout = 60";
  private static final String MULTIPLE_STATEMENTS = "allowMultiQueries";

  private final long leaseSeconds;

  /** The most bytes in a statement that short rows share: lower if any connection needs that. */
  private final AtomicLong packetBytes = new AtomicLong(1 << 20);

  MariaDb(StoreOptions options) {
    this.leaseSeconds = options.lease().plusMillis(999).toSeconds();
  }

  @Override
  public Optional<ReplicationLog> log() {
    return Optional.of(new MariaDbLog());
  }

  @Override
  public Properties properties(StoreOptions options) {
    Properties properties = new Properties();
    properties.setProperty("connectTimeout", Long.toString(options.timeout().toMillis()));
    properties.setProperty("socketTimeout", Long.toString(options.timeout().toMillis()));
    properties.setProperty(MULTIPLE_STATEMENTS, "true");
    return properties;
  }

  @Override
  public boolean overrides(String parameter) {
    return parameter.startsWith(MULTIPLE_STATEMENTS + "=");
  }

  @Override
  public void initialize(Connection connection, StoreOptions options) throws SQLException {
    connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "SET SESSION sql_mode = 'STRICT_ALL_TABLES', "
              + IDLE
              + ", net_read_timeout = "
              + leaseSeconds);
      try (ResultSet limit = statement.executeQuery("SELECT @@session.max_allowed_packet")) {
        limit.next();
        packetBytes.accumulateAndGet(limit.getLong(1), Math::min);
      }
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
  public String departureTable() {
    return DEPARTURE_TABLE + " ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin";
  }

  @Override
  public String keepDeparture() {
    return "ON DUPLICATE KEY UPDATE epoch = epoch";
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

  /** MySQL has no timeout for a transaction, so the connection's own is short while one lasts. */
  @Override
  public Optional<Marker> begin(Session session, boolean exclusive, Duration patience)
      throws SQLException {
    return session.markerAfter(
        ("SET wait_timeout = " + leaseSeconds)
            + (", innodb_lock_wait_timeout = " + Math.max(1, patience.toSeconds()))
            + ("; START TRANSACTION; " + selectMarker())
            + (exclusive ? " FOR UPDATE" : " LOCK IN SHARE MODE"));
  }

  @Override
  public String beginSnapshot() {
    return "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; START TRANSACTION READ ONLY";
  }

  @Override
  public String end(String verb) {
    return verb + "; SET " + IDLE;
  }

  @Override
  public boolean lockTimedOut(SQLException failure) {
    return failure.getErrorCode() == LOCK_WAIT_TIMEOUT;
  }

  @Override
  public boolean busy(SQLException failure) {
    return lockTimedOut(failure) || FULL.contains(failure.getErrorCode());
  }

  /** Left to choose, the server may read by expiry and then sort by a key's first 1,024 bytes. */
  @Override
  public String dataInKeyOrder() {
    return "ringway_data FORCE INDEX (PRIMARY)";
  }

  @Override
  public void store(Session session, List<Entry> entries) throws SQLException {
    new PacketWriter(session, packetBytes.get()).write(entries);
  }

  @Override
  public long largestValue(Session session) throws SQLException {
    return session.number("SELECT @@global.max_allowed_packet");
  }
}
