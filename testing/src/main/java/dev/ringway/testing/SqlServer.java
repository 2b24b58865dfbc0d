package dev.ringway.testing;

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
    SqlServer server =
        new SqlServer(
            kind,
            ServerProcess.start(
                kind == Kind.POSTGRESQL ? SqlServer::postgres : SqlServer::mariaDb));
    Await.until(kind + " takes queries", () -> server.tryExecute("SELECT 1"));
    return server;
  }

  public ServerProcess process() {
    return process;
  }

  /** Creates an empty database, and returns its address with the credentials. */
  public String newDatabase() {
    String name = "shard" + databases.incrementAndGet();
    if (!tryExecute("CREATE DATABASE " + name)) {
      throw new IllegalStateException("cannot create a database:\n" + process.log());
    }
    return address(name);
  }

  /** Returns a database's address by way of another loopback port, such as a hop's. */
  public static String atPort(String address, int port) {
    return address.replaceFirst(":\\d+/", ":" + port + "/");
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
