package dev.ringway.store.sql;

import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Credentials;
import dev.ringway.store.spi.ShardContext;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Opens connections. The credentials are taken out of the URL, so that neither the pool nor a
 * driver can quote them in a log or an error.
 */
final class Connector {
  private static final int MAX_HOSTS = 32;

  /** A driver's own mode of failover, such as {@code sequential:}, is left out of the groups. */
  private static final Pattern HOSTS =
      Pattern.compile("(?s)(?<scheme>jdbc:\\w+:)(?:[\\w-]+:)?//(?<hosts>[^/?]*)(?<rest>.*)");

  private final Dialect dialect;
  private final String url;
  private final Credentials credentials;

  Connector(ShardContext context, Dialect dialect) {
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
    if (hosts().size() > 1 && (hosts().contains("") || hosts().size() > MAX_HOSTS)) {
      throw new IllegalArgumentException(
          context.says("must list 1 to " + MAX_HOSTS + " hosts, with one comma between two"));
    }
  }

  /**
   * Returns the address's hosts as they are written. One that names none has a single, empty one.
   */
  List<String> hosts() {
    Matcher parts = HOSTS.matcher(url);
    return parts.matches() ? List.of(parts.group("hosts").split(",", -1)) : List.of("");
  }

  /** Connects to one of the hosts. */
  Connection connect(String host, StoreOptions options) throws SQLException {
    Properties properties = dialect.properties(options);
    if (credentials.user() != null) {
      properties.setProperty("user", credentials.user());
    }
    if (credentials.password() != null) {
      properties.setProperty("password", credentials.password());
    }
    Matcher parts = HOSTS.matcher(url);
    return connect(
        parts.matches() && hosts().size() > 1
            ? parts.group("scheme") + "//" + host + parts.group("rest")
            : url,
        properties);
  }

  private Connection connect(String target, Properties properties) throws SQLException {
    // MariaDB's driver speaks to MySQL too, under its own scheme.
    for (String candidate : List.of(target, target.replaceFirst("^jdbc:mysql:", "jdbc:mariadb:"))) {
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
}
