package dev.ringway.store.sql;

import com.zaxxer.hikari.HikariDataSource;
import dev.ringway.store.StoreException;
import dev.ringway.store.spi.Marker;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * One borrowed connection, with the epoch check that fences a SQL shard.
 *
 * <p>A write holds a shared lock on the marker until it commits, and the fence needs that lock
 * exclusively, so no write of an old epoch commits after the fence returns. A read needs no lock:
 * it checks the marker afterwards, and if the fence is not up by then, it was not up before.
 */
final class Session implements AutoCloseable {
  private static final int DEADLOCK_RETRIES = 10;

  /** Reads the present row. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** The body of a transaction. */
  interface Body<T> {
    T run() throws SQLException;
  }

  final Database database;
  private final HikariDataSource pool;
  private final Connection connection;
  private boolean inTransaction;

  Session(Database database, HikariDataSource pool) throws SQLException {
    this.database = database;
    this.pool = pool;
    this.connection = pool.getConnection();
  }

  /** Throws unless the shard lets this epoch in. */
  void admit(long epoch) throws SQLException {
    admit(marker(Dialect.SELECT_MARKER), epoch);
  }

  /** Runs a transaction that commits only while the shard lets this epoch in. */
  <T> T write(long epoch, Body<T> body) throws SQLException {
    for (int retries = 0; ; retries++) {
      try {
        admit(begin(false), epoch);
        T result = body.run();
        commit();
        return result;
      } catch (SQLException e) {
        if (retries == DEADLOCK_RETRIES || !String.valueOf(e.getSQLState()).startsWith("40")) {
          throw e;
        }
        rollBack();
      }
    }
  }

  /** Begins a transaction, and returns the marker, which is locked until it ends. */
  Optional<Marker> begin(boolean exclusive) throws SQLException {
    inTransaction = true;
    execute(database.dialect.begin(exclusive));
    return marker(database.dialect.selectMarker(exclusive));
  }

  /** Commits, unless the transaction was rolled back. */
  void commit() {
    try {
      if (inTransaction) {
        execute("COMMIT");
        inTransaction = false;
      }
    } catch (SQLException e) {
      throw new StoreException(
          database.failure(e).getMessage() + "; the write may or may not have happened", e);
    }
  }

  void rollBack() throws SQLException {
    execute("ROLLBACK");
    inTransaction = false;
  }

  Optional<Marker> marker(String sql) throws SQLException {
    return query(sql, r -> new Marker(r.getInt(1), r.getString(2), r.getString(3), r.getLong(4)))
        .stream()
        .findFirst();
  }

  <T> List<T> query(String sql, Row<T> reader) throws SQLException {
    return query(sql, List.of(), reader);
  }

  <T> List<T> query(String sql, List<?> parameters, Row<T> reader) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, parameters);
      try (ResultSet rows = statement.executeQuery()) {
        List<T> results = new ArrayList<>();
        while (rows.next()) {
          results.add(reader.read(rows));
        }
        return results;
      }
    }
  }

  int update(String sql, List<?> parameters) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, parameters);
      return statement.executeUpdate();
    }
  }

  <T> void updateEach(String sql, List<T> items, Function<T, List<?>> parameters)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (T item : items) {
        bind(statement, parameters.apply(item));
        statement.addBatch();
      }
      statement.executeBatch();
    }
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Lifts the timeout for a query that reads the whole shard; the pool puts it back. */
  void allowLongQuery() throws SQLException {
    connection.setNetworkTimeout(Runnable::run, 3_600_000);
  }

  @Override
  public void close() throws SQLException {
    try {
      if (inTransaction) {
        rollBack();
      }
    } catch (SQLException e) {
      pool.evictConnection(connection);
    } finally {
      connection.close();
    }
  }

  private void admit(Optional<Marker> marker, long epoch) {
    database.context.admit(
        marker.orElseThrow(
            () -> database.context.refusal("has lost the row that marks it as a shard", null)),
        epoch);
  }

  private static void bind(PreparedStatement statement, List<?> parameters) throws SQLException {
    for (int i = 0; i < parameters.size(); i++) {
      Object value = parameters.get(i);
      if (value instanceof byte[] bytes) {
        statement.setBytes(i + 1, bytes);
      } else if (value == null) {
        statement.setNull(i + 1, Types.BIGINT);
      } else {
        statement.setObject(i + 1, value);
      }
    }
  }
}
