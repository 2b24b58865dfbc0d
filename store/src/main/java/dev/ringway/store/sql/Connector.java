package dev.ringway.store.sql;

import dev.ringway.store.spi.Credentials;
import dev.ringway.store.spi.ShardContext;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections for the pool. The credentials are taken out of the URL, so that neither the
 * pool nor a driver can quote them in a log or an error.
 */
final class Connector implements DataSource {
  private final ShardContext context;
  private final Dialect dialect;
  private final String url;
  private final Credentials credentials;

  Connector(ShardContext context, Dialect dialect) {
    this.context = context;
    this.dialect = dialect;
    String[] parts = context.address().split("\\?", 2);
    if (!(dialect instanceof Sqlite) && parts[0].contains("@")) {
      throw new IllegalArgumentException(
          context.says("must give its credentials as ?user=...&password=..."));
    }
    String user = null;
    String password = null;
    List<String> others = new ArrayList<>();
    for (String parameter : parts.length == 1 ? new String[0] : parts[1].split("&", -1)) {
      if (parameter.startsWith("user=")) {
        user = Credentials.part(parameter.substring("user=".length()));
      } else if (parameter.startsWith("password=")) {
        password = Credentials.part(parameter.substring("password=".length()));
      } else if (!dialect.overrides(parameter)) {
        others.add(parameter);
      }
    }
    this.url = parts[0] + (others.isEmpty() ? "" : "?" + String.join("&", others));
    this.credentials = new Credentials(user, password).orEnvironment("RINGWAY_SQL");
  }

  @Override
  public Connection getConnection() throws SQLException {
    Properties properties = dialect.properties(context.options());
    if (credentials.user() != null) {
      properties.setProperty("user", credentials.user());
    }
    if (credentials.password() != null) {
      properties.setProperty("password", credentials.password());
    }
    Connection connection = connect(properties);
    try {
      dialect.initialize(connection, context.options());
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  private Connection connect(Properties properties) throws SQLException {
    // MariaDB's driver speaks to MySQL too, under its own scheme.
    for (String candidate : List.of(url, url.replaceFirst("^jdbc:mysql:", "jdbc:mariadb:"))) {
      if (hasDriver(candidate)) {
        try {
          return DriverManager.getConnection(candidate, properties);
        } catch (SQLException | RuntimeException e) {
          String message = Objects.toString(e.getMessage(), e.getClass().getName());
          String scrubbed = credentials.scrub(message.replace(candidate, "the address"));
          throw e instanceof SQLException known
              ? new SQLException(scrubbed, known.getSQLState(), known.getErrorCode())
              : new SQLException(scrubbed);
        }
      }
    }
    throw new SQLException("no JDBC driver on the class path accepts the address");
  }

  private static boolean hasDriver(String url) {
    try {
      return DriverManager.getDriver(url) != null;
    } catch (SQLException e) {
      return false;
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
    return (int) context.options().timeout().toSeconds();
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
