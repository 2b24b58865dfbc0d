package dev.ringway.testing;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A stock PostgreSQL or MariaDB. Its JDBC driver must be on the class path. */
public final class SqlServer implements AutoCloseable {
  public static final String PASSWORD = "s3cret-for-tests";
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  /** Which server. */
  public enum Kind {
    POSTGRESQL,
    MARIADB
  }

  private final Kind kind;
  private final ServerProcess process;
  private final AtomicInteger databases = new AtomicInteger();

  private SqlServer(Kind kind, ServerProcess process) {
    this.kind = kind;
    this.process = process;
  }

  public static SqlServer start(Kind kind) {
    Programs.require(kind == Kind.POSTGRESQL ? "postgres" : "mariadbd");
    return start(kind, kind == Kind.POSTGRESQL ? SqlServer::postgres : SqlServer::mariaDb);
  }

  /** Starts a MariaDB that keeps a binary log, and so can have a replica or be one. */
  public static SqlServer startLoggingMariaDb() {
    Programs.require("mariadbd");
    return start(
        Kind.MARIADB,
        (folder, port) -> {
          List<String> command = new ArrayList<>(mariaDb(folder, port));
          command.addAll(List.of("--log-bin=log", "--log-slave-updates", "--server-id=" + port));
          return command;
        });
  }

  /**
   * Starts a read-only server that follows this one by way of a loopback port, its own or a hop's.
   * A MariaDB must keep a binary log, and have no database yet.
   */
  public SqlServer startReplica(int via) {
    if (kind == Kind.POSTGRESQL) {
      return start(kind, (folder, port) -> standby(folder, port, via));
    }
    execute("RESET MASTER");
    SqlServer replica = startLoggingMariaDb();
    replica.execute("RESET MASTER");
    replica.execute("SET GLOBAL read_only = 1");
    replica.follow(via);
    return replica;
  }

  /** Makes a MariaDB follow the one at this loopback port. */
  public void follow(int via) {
    execute(
        ("CHANGE MASTER TO master_host = '127.0.0.1', master_port = %d, master_user = 'tester',"
                + " master_password = '%s', master_use_gtid = current_pos")
            .formatted(via, PASSWORD));
    execute("START SLAVE");
  }

  /** Makes a replica take writes. */
  public void promote() {
    if (kind == Kind.POSTGRESQL) {
      execute("SELECT pg_promote()");
    } else {
      execute("STOP SLAVE");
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
    return "jdbc:%s://127.0.0.1:%d/%s?user=tester&password=%s"
        .formatted(
            kind == Kind.POSTGRESQL ? "postgresql" : "mariadb", process.port(), database, PASSWORD);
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

  private static List<String> postgres(Path folder, int port) throws IOException {
    Path password = Files.writeString(folder.resolve("password"), PASSWORD);
    String data = folder.resolve("data").toString();
    handToPostgres(folder);
    Programs.run(
        unprivileged(
            "initdb", "-D", data, "-U", "tester", "-A", "md5", "-N", "--pwfile=" + password));
    return servePostgres(data, port);
  }

  private static List<String> standby(Path folder, int port, int primaryPort) {
    String data = folder.resolve("data").toString();
    String primary =
        "host=127.0.0.1 port=%d user=tester password=%s".formatted(primaryPort, PASSWORD);
    handToPostgres(folder);
    Programs.run(
        unprivileged("pg_basebackup", "-D", data, "-d", primary, "-R", "-N", "-c", "fast"));
    return servePostgres(data, port);
  }

  private static List<String> servePostgres(String data, int port) {
    return unprivileged("postgres", "-D", data, "-h", "127.0.0.1", "-p", "" + port, "-k", "", "-F");
  }

  static void handToPostgres(Path folder) {
    if (ROOT) {
      Programs.run(List.of("chown", "-R", "postgres", folder.toString()));
    }
  }

  /** PostgreSQL and PgBouncer refuse to run as root. */
  static List<String> unprivileged(String program, String... arguments) {
    List<String> command = new ArrayList<>();
    if (ROOT) {
      command.addAll(List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"));
    }
    command.add(Programs.require(program));
    command.addAll(List.of(arguments));
    return command;
  }

  private static List<String> mariaDb(Path folder, int port) throws IOException {
    List<String> common =
        List.of(
            "--no-defaults",
            "--datadir=" + folder.resolve("data"),
            "--user=" + System.getProperty("user.name"),
            "--innodb-log-file-size=32M",
            "--skip-name-resolve");
    List<String> install = new ArrayList<>(List.of(Programs.require("mariadb-install-db")));
    install.addAll(common);
    install.add("--skip-test-db");
    Programs.run(install);
    Path users =
        Files.writeString(
            folder.resolve("users.sql"),
            "GRANT ALL ON *.* TO tester@'127.0.0.1' IDENTIFIED BY '"
                + PASSWORD
                + "' WITH GRANT OPTION;\n");
    List<String> command = new ArrayList<>(List.of(Programs.require("mariadbd")));
    command.addAll(common);
    command.addAll(List.of("--bind-address=127.0.0.1", "--port=" + port, "--init-file=" + users));
    command.add("--socket=" + folder.resolve("socket"));
    return command;
  }
}
