package dev.ringway.testing;

import static dev.ringway.testing.SqlServer.PASSWORD;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Prepares the folder of a PostgreSQL, and gives the command that serves it. */
final class PostgresSetup {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private PostgresSetup() {}

  static ServerProcess.Setup primary() {
    Programs.require("postgres");
    return (folder, port) -> {
      Path password = Files.writeString(folder.resolve("password"), PASSWORD);
      String data = folder.resolve("data").toString();
      handToPostgres(folder);
      Programs.run(
          unprivileged(
              "initdb", "-D", data, "-U", "tester", "-A", "md5", "-N", "--pwfile=" + password));
      return serve(data, port);
    };
  }

  static ServerProcess.Setup standby(int primaryPort) {
    return (folder, port) -> {
      String data = folder.resolve("data").toString();
      String primary =
          "host=127.0.0.1 port=%d user=tester password=%s".formatted(primaryPort, PASSWORD);
      handToPostgres(folder);
      Programs.run(
          unprivileged("pg_basebackup", "-D", data, "-d", primary, "-R", "-N", "-c", "fast"));
      return serve(data, port);
    };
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

  private static List<String> serve(String data, int port) {
    return unprivileged("postgres", "-D", data, "-h", "127.0.0.1", "-p", "" + port, "-k", "", "-F");
  }
}
