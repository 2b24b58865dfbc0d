package dev.ringway.store.sql;

import dev.ringway.store.StoreOptions;
import dev.ringway.store.sql.ReplicationLog.Question;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** One host of an address, with a connection outside the pool for asking it. Thread-safe. */
final class Host implements AutoCloseable {
  /** A silent host is passed over for this many times as long as it kept its caller waiting. */
  private static final int REST_FACTOR = 10;

  private final String name;
  private final Connector connector;
  private final StoreOptions options;
  private @Nullable Connection connection;
  private boolean closed;
  private volatile long restsUntil = System.nanoTime();

  Host(String name, Connector connector, StoreOptions options) {
    this.name = name;
    this.connector = connector;
    this.options = options;
  }

  /** Returns whether a failure is the connection's, and not an answer from the server. */
  static boolean silence(SQLException failure) {
    String state = String.valueOf(failure.getSQLState());
    // The second is the farewell of a PostgreSQL that is shutting down.
    return state.startsWith("08") || state.equals("57P01");
  }

  String name() {
    return name;
  }

  /** Returns whether it was silent so lately that it is not worth waiting for again. */
  boolean resting() {
    return System.nanoTime() - restsUntil < 0;
  }

  synchronized <T> T ask(Question<T> question) throws SQLException {
    long start = System.nanoTime();
    // A connection that was kept may have been cut long ago, so only a new one shows silence.
    for (boolean kept = connection != null; ; kept = false) {
      try {
        if (connection == null) {
          connection = connector.connect(name, options);
        }
        T answer = question.ask(connection);
        restsUntil = start;
        return answer;
      } catch (SQLException e) {
        hangUp();
        if (!kept) {
          long now = System.nanoTime();
          restsUntil = silence(e) ? now + REST_FACTOR * (now - start) : start;
          throw e;
        }
      } finally {
        if (closed) {
          hangUp();
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    hangUp();
  }

  private void hangUp() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException e) {
      // It was broken already.
    }
    connection = null;
  }
}
