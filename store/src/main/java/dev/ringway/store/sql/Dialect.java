package dev.ringway.store.sql;

import dev.ringway.store.Entry;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/** What differs between SQL databases. */
sealed interface Dialect permits Sqlite, Postgres, MariaDb {
  String INSERT = "INSERT INTO ringway_data (k, v, expires) VALUES ";
  String ROW = "(?, ?, ?)";
  String UPSERT =
      INSERT + ROW + " ON CONFLICT (k) DO UPDATE SET v = excluded.v, expires = excluded.expires";
  String MARKER_TABLE =
      "CREATE TABLE IF NOT EXISTS ringway_shard (id INTEGER PRIMARY KEY, format INTEGER NOT NULL,"
          + " cluster_id TEXT NOT NULL, node TEXT NOT NULL, epoch BIGINT NOT NULL)";
  String DEPARTURE_TABLE =
      "CREATE TABLE IF NOT EXISTS ringway_departure"
          + " (cluster_id VARCHAR(128) PRIMARY KEY, epoch BIGINT NOT NULL)";
  String PARTIAL_EXPIRY_INDEX =
      "CREATE INDEX IF NOT EXISTS ringway_expiry ON ringway_data (expires) WHERE expires IS NOT NULL";

  static Dialect of(ShardContext context) {
    return switch (context.address().split(":", 3)[1]) {
      case "sqlite" -> new Sqlite(context);
      case "postgresql" -> new Postgres(context.options());
      case "mariadb", "mysql" -> new MariaDb(context.options());
      default ->
          throw new IllegalArgumentException(
              context.says("is not SQLite, PostgreSQL, MariaDB or MySQL"));
    };
  }

  /** Returns how the server tells of its replication, unless the database is a file. */
  default Optional<ReplicationLog> log() {
    return Optional.empty();
  }

  /** Returns the query for the marker, which also notices a demotion at no further round trip. */
  default String selectMarker() {
    return "SELECT format, cluster_id, node, epoch, "
        + log().map(ReplicationLog::readOnly).orElse("0")
        + " FROM ringway_shard";
  }

  /** Returns the driver's settings, such as timeouts. */
  Properties properties(StoreOptions options);

  /** Returns whether an address's parameter, as {@code NAME=VALUE}, must give way to those. */
  default boolean overrides(String parameter) {
    return false;
  }

  /** Sets a new connection up. */
  void initialize(Connection connection, StoreOptions options) throws SQLException;

  /** Returns what differs once the database has been replaced, or nothing if it is not there. */
  default Optional<Object> storage() {
    return Optional.of(this);
  }

  /** Returns whether the whole database may be deleted when its node leaves. */
  default boolean deletable() {
    return false;
  }

  /** Creates the database itself, if that is this side's job. */
  default void createDatabase() throws SQLException {}

  /** Returns the statements that create the tables if they are absent. Keys compare as bytes. */
  List<String> schema();

  /** Returns the statement that creates the table of departures if it is absent. */
  default String departureTable() {
    return DEPARTURE_TABLE;
  }

  /** Returns the clause by which an insert keeps a departure that is there. */
  default String keepDeparture() {
    return "ON CONFLICT (cluster_id) DO NOTHING";
  }

  /** Returns a query for one row if the marker's table exists, and none if not. */
  String findTables();

  /** Returns a text that is the same for all addresses of this database. */
  String identity(Database database);

  /**
   * Begins a transaction that writes, and returns the marker, which it has locked. On a server, a
   * member that freezes in it must not keep its locks for much longer than its lease.
   *
   * @param exclusive whether the transaction changes the marker
   * @param patience how long it may wait for any one lock
   */
  Optional<Marker> begin(Session session, boolean exclusive, Duration patience) throws SQLException;

  /** Returns what begins a transaction whose queries all see the same rows. */
  String beginSnapshot();

  /** Returns what ends a transaction, given COMMIT or ROLLBACK. */
  default String end(String verb) {
    return verb;
  }

  /** Returns whether a transaction failed because it ran out of patience. */
  default boolean lockTimedOut(SQLException failure) {
    return false;
  }

  /** Returns whether a failure shows that the database is there, but cannot serve just now. */
  boolean busy(SQLException failure);

  /** Ends the transactions of frozen members, if the server does not end them all by itself. */
  default void endFrozen(Session session) throws SQLException {}

  /** Returns how a query names the data, so that it is read in key order. */
  default String dataInKeyOrder() {
    return "ringway_data";
  }

  /** Stores rows, in order, in the transaction that has begun. */
  default void store(Session session, List<Entry> entries) throws SQLException {
    session.updateEach(UPSERT, entries, Rows::columns);
  }

  /** Returns the length of the longest value that the database takes. */
  default long largestValue(Session session) throws SQLException {
    return Long.MAX_VALUE;
  }

  /** Returns what is damaged, if the database can tell. */
  default List<String> damage(Session session) throws SQLException {
    return List.of();
  }
}
