package dev.ringway.store.sql;

import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.ShardContext;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;

/** What differs between SQL databases. */
sealed interface Dialect permits Sqlite, Postgres, MariaDb {
  String UPSERT = "INSERT INTO ringway_data (k, v, expires) VALUES (?, ?, ?) ";
  String ON_CONFLICT = "ON CONFLICT (k) DO UPDATE SET v = excluded.v, expires = excluded.expires";
  String SELECT_MARKER = "SELECT format, cluster_id, node, epoch FROM ringway_shard";
  String MARKER_TABLE =
      "CREATE TABLE IF NOT EXISTS ringway_shard (id INTEGER PRIMARY KEY, format INTEGER NOT NULL,"
          + " cluster_id TEXT NOT NULL, node TEXT NOT NULL, epoch BIGINT NOT NULL)";
  String PARTIAL_EXPIRY_INDEX =
      "CREATE INDEX IF NOT EXISTS ringway_expiry ON ringway_data (expires) WHERE expires IS NOT NULL";

  static Dialect of(ShardContext context) {
    return switch (context.address().split(":", 3)[1]) {
      case "sqlite" -> new Sqlite(context);
      case "postgresql" -> new Postgres();
      case "mariadb", "mysql" -> new MariaDb();
      default ->
          throw new IllegalArgumentException(
              context.says("is not SQLite, PostgreSQL, MariaDB or MySQL"));
    };
  }

  /** Returns the driver's settings, such as timeouts. */
  Properties properties(StoreOptions options);

  /** Sets a new connection up. A frozen member's locks must not outlive its lease for long. */
  void initialize(Connection connection, StoreOptions options) throws SQLException;

  /** Returns whether the database is there at all. */
  default boolean present() {
    return true;
  }

  /** Creates the database itself, if that is this side's job. */
  default void createDatabase() throws SQLException {}

  /** Returns the statements that create the tables if they are absent. Keys compare as bytes. */
  List<String> schema();

  /** Returns a query for one row if the marker's table exists, and none if not. */
  String findTables();

  /** Returns a text that is the same for all addresses of this database. */
  String identity(Database database);

  /** Returns what begins a transaction that writes; exclusive if it changes the marker. */
  String begin(boolean exclusive);

  /** Returns the query for the marker in such a transaction. */
  default String selectMarker(boolean exclusive) {
    return SELECT_MARKER;
  }

  /** Returns the statement that stores one row. */
  default String upsert() {
    return UPSERT + ON_CONFLICT;
  }

  /** Returns what is damaged, if the database can tell. */
  default List<String> damage(Session session) throws SQLException {
    return List.of();
  }
}
