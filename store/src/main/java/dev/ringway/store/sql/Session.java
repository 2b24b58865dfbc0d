package dev.ringway.store.sql;

import com.zaxxer.hikari.HikariDataSource;
import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Marker;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Duration;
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

  /** The body of a transaction that is given the marker, if there is one. */
  interface Marked<T> {
    T run(Optional<Marker> marker) throws SQLException;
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
    admit(marker(), epoch);
  }

  /** Runs a transaction that commits only while the shard lets this epoch in. */
  <T> T write(long epoch, Body<T> body) throws SQLException {
    return transaction(
        false,
        marker -> {
          admit(marker, epoch);
          return body.run();
        });
  }

  /**
   * Runs a transaction with the marker locked, exclusively if it is to change.
   *
   * <p>The server bounds each wait for a lock, so none stays queued after its caller has given up.
   * The first wait is one lease, after which frozen members are put out of the way. Later ones are
   * longer, so that slow but healthy writers cannot starve a fence.
   */
  <T> T transaction(boolean exclusive, Marked<T> body) throws SQLException {
    StoreOptions options = database.context.options();
    Duration longest = Duration.ofMillis(options.timeout().toMillis() * 3 / 4);
    Duration patience = shorter(options.lease(), longest);
    long start = System.nanoTime();
    for (int deadlocks = 0, waits = 0; ; ) {
      try {
        inTransaction = true;
        T result = body.run(database.dialect.begin(this, exclusive, patience));
        commit();
        return result;
      } catch (SQLException e) {
        if (database.dialect.lockTimedOut(e)) {
          rollBack();
          database.dialect.endFrozen(this);
          if (++waits > 2 && System.nanoTime() - start > options.timeout().toNanos()) {
            throw e;
          }
          patience = waits == 1 ? patience : shorter(patience.multipliedBy(2), longest);
        } else if (String.valueOf(e.getSQLState()).startsWith("40")
            && deadlocks++ < DEADLOCK_RETRIES) {
          rollBack();
        } else {
          throw e;
        }
      }
    }
  }

  /** Begins a transaction that only reads, and sees no write that commits while it lasts. */
  void beginSnapshot() throws SQLException {
    inTransaction = true;
    execute(database.dialect.beginSnapshot());
  }

  /** Commits, unless the transaction was rolled back. */
  private void commit() {
    try {
      if (inTransaction) {
        execute(database.dialect.end("COMMIT"));
        inTransaction = false;
      }
    } catch (SQLException e) {
      throw new StoreException(
          database.failure(e).getMessage() + "; the write may or may not have happened", e);
    }
  }

  void rollBack() throws SQLException {
    execute(database.dialect.end("ROLLBACK"));
    inTransaction = false;
  }

  Optional<Marker> marker() throws SQLException {
    return query(database.dialect.selectMarker(), this::readMarker).stream().findFirst();
  }

  /** Sends statements in one round trip, of which the last selects the marker. */
  Optional<Marker> markerAfter(String statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return selectedMarker(statement, statement.execute(statements));
    }
  }

  /** Does what {@link #markerAfter} does, for a driver that can prepare several statements. */
  Optional<Marker> markerAfterPrepared(String statements) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(statements)) {
      return selectedMarker(statement, statement.execute());
    }
  }

  <T> T ask(ReplicationLog.Question<T> question) throws SQLException {
    return question.ask(connection);
  }

  /** Returns the answer of a query for one number. */
  long number(String sql) throws SQLException {
    return query(sql, row -> row.getLong(1)).get(0);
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

  private Optional<Marker> selectedMarker(Statement statement, boolean atRows) throws SQLException {
    while (!atRows && statement.getUpdateCount() != -1) {
      atRows = statement.getMoreResults();
    }
    try (ResultSet rows = statement.getResultSet()) {
      return rows.next() ? Optional.of(readMarker(rows)) : Optional.empty();
    }
  }

  private Marker readMarker(ResultSet row) throws SQLException {
    if (row.getBoolean(5)) {
      throw database.renewConnections("takes no writes: its server is read-only");
    }
    return new Marker(row.getInt(1), row.getString(2), row.getString(3), row.getLong(4));
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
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
