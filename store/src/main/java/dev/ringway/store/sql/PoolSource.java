package dev.ringway.store.sql;

import dev.ringway.store.StoreOptions;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Gives the pool its connections, set up for the dialect. */
final class PoolSource implements DataSource {
  /** Opens a connection to the database. */
  interface Opener {
    Connection open() throws SQLException;
  }

  private final Opener opener;
  private final Dialect dialect;
  private final StoreOptions options;

  PoolSource(Opener opener, Dialect dialect, StoreOptions options) {
    this.opener = opener;
    this.dialect = dialect;
    this.options = options;
  }

  @Override
  public Connection getConnection() throws SQLException {
    Connection connection = opener.open();
    try {
      dialect.initialize(connection, options);
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return null;
  }

  @Override
  public void setLogWriter(PrintWriter out) {}

  @Override
  public int getLoginTimeout() {
    return (int) options.timeout().toSeconds();
  }

  @Override
  public void setLoginTimeout(int seconds) {}

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return false;
  }
}
