package dev.ringway.testing;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A stock PostgreSQL, MariaDB or MySQL. Its JDBC driver must be on the class path. */
public final class SqlServer implements AutoCloseable {
  public static final String PASSWORD = "s3cret-for-tests";

  /** Which server. */
  public enum Kind {
    POSTGRESQL,
    MARIADB,
    MYSQL
  }

  private final Kind kind;
  private final ServerProcess process;
  private final AtomicInteger databases = new AtomicInteger();

  private SqlServer(Kind kind, ServerProcess process) {
    this.kind = kind;
    this.process = process;
  }

  public static SqlServer start(Kind kind) {
    return start(kind, kind == Kind.POSTGRESQL ? PostgresSetup.primary() : mySql(kind, false));
  }

  /** Starts a server that can have a replica. */
  public static SqlServer startPrimary(Kind kind) {
    return kind == Kind.POSTGRESQL ? start(kind) : start(kind, mySql(kind, true));
  }

  /**
   * Starts a read-only server that follows this one by way of a loopback port, its own or a hop's.
   * A MariaDB or MySQL must have no database yet.
   */
  public SqlServer startReplica(int via) {
    if (kind == Kind.POSTGRESQL) {
      return start(kind, PostgresSetup.standby(via));
    }
    String reset = kind == Kind.MYSQL ? "RESET BINARY LOGS AND GTIDS" : "RESET MASTER";
    execute(reset);
    SqlServer replica = startPrimary(kind);
    replica.execute(reset);
    replica.execute("SET GLOBAL read_only = 1");
    replica.follow(via);
    return replica;
  }

  /** Makes a MariaDB or MySQL follow the one at this loopback port. */
  public void follow(int via) {
    String login =
        "%1$s_host = '127.0.0.1', %1$s_port = %2$d, %1$s_user = 'tester', %1$s_password = '%3$s'"
            .formatted(kind == Kind.MYSQL ? "source" : "master", via, PASSWORD);
    execute(
        kind == Kind.MYSQL
            ? "CHANGE REPLICATION SOURCE TO source_auto_position = 1, get_source_public_key = 1, "
                + login
            : "CHANGE MASTER TO master_use_gtid = current_pos, " + login);
    execute("START REPLICA");
  }

  /** Makes a replica take writes. */
  public void promote() {
    if (kind == Kind.POSTGRESQL) {
      execute("SELECT pg_promote()");
    } else {
      execute("STOP REPLICA");
      execute("SET GLOBAL read_only = 0");
    }
  }

  /** Makes the server read-only, and leaves its connections open. */
  public void demote() {
    if (kind == Kind.POSTGRESQL) {
      execute("ALTER SYSTEM SET default_transaction_read_only = on");
      execute("SELECT pg_reload_conf()");
      Await.until("it is read-only", () -> !tryExecute("CREATE TEMPORARY TABLE t (c INTEGER)"));
    } else {
      execute("SET GLOBAL read_only = 1");
    }
  }

  /** Starts the server again after it was killed, and waits until it takes queries. */
  public void restart() {
    process.restart();
    Await.until(kind + " takes queries", () -> tryExecute("SELECT 1"));
  }

  private static SqlServer start(Kind kind, ServerProcess.Setup setup) {
    SqlServer server = new SqlServer(kind, ServerProcess.start(setup));
    Await.until(kind + " takes queries", () -> server.tryExecute("SELECT 1"));
    return server;
  }

  public ServerProcess process() {
    return process;
  }

  /** Creates an empty database, and returns its address with the credentials. */
  public String newDatabase() {
    String name = "shard" + databases.incrementAndGet();
    execute("CREATE DATABASE " + name);
    return address(name);
  }

  /** Returns a database's address by way of another loopback port, such as a hop's. */
  public static String atPort(String address, int port) {
    return address.replaceFirst(":\\d+/", ":" + port + "/");
  }

  /** Returns a database's address with these servers as its hosts. */
  public static String onHosts(String address, SqlServer... servers) {
    return address.replaceFirst(
        "//[^/]+/", Stream.of(servers).map(SqlServer::host).collect(joining(",", "//", "/")));
  }

  /** Returns the host and port. */
  public String host() {
    return "127.0.0.1:" + process.port();
  }

  @Override
  public void close() {
    process.close();
  }

  private String address(String database) {
    return "jdbc:%s://127.0.0.1:%d/%s?user=tester&password=%s%s"
        .formatted(
            kind == Kind.POSTGRESQL ? "postgresql" : "mariadb",
            process.port(),
            database,
            PASSWORD,
            kind == Kind.MYSQL ? "&allowPublicKeyRetrieval=true" : "");
  }

  private void execute(String sql) {
    if (!tryExecute(sql)) {
      throw new IllegalStateException(sql + " failed:\n" + process.log());
    }
  }

  private boolean tryExecute(String sql) {
    try (Connection connection =
            DriverManager.getConnection(address(kind == Kind.POSTGRESQL ? "postgres" : "mysql"));
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
      return true;
    } catch (SQLException e) {
      return false;
    }
  }

  private static ServerProcess.Setup mySql(Kind kind, boolean logging) {
    return kind == Kind.MYSQL ? MySqlSetup.mySql(logging) : MySqlSetup.mariaDb(logging);
  }
}
