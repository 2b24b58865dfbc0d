package dev.ringway.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Prepares the folder of a MariaDB or MySQL, and gives the command that serves it. One that keeps a
 * binary log can have a replica, or be one.
 */
final class MySqlSetup {
  private static final String USERS =
      """
      CREATE USER IF NOT EXISTS tester@'127.0.0.1' IDENTIFIED BY '%s';
      GRANT ALL ON *.* TO tester@'127.0.0.1' WITH GRANT OPTION;
      """
          .formatted(SqlServer.PASSWORD);

  private MySqlSetup() {}

  static ServerProcess.Setup mariaDb(boolean logging) {
    String server = Programs.require("mariadbd");
    String size = "--innodb-log-file-size=32M";
    return (folder, port) -> {
      Programs.run(command(Programs.require("mariadb-install-db"), folder, size, "--skip-test-db"));
      List<String> command = serve(server, folder, port, size);
      if (logging) {
        command.addAll(List.of("--log-bin=log", "--log-slave-updates"));
      }
      return command;
    };
  }

  static ServerProcess.Setup mySql(boolean logging) {
    String server = Servers.NEWEST.require("mysqld");
    String size = "--innodb-redo-log-capacity=64M";
    return (folder, port) -> {
      Programs.run(command(server, folder, size, "--initialize-insecure"));
      List<String> command = serve(server, folder, port, size);
      command.add("--loose-mysqlx=OFF");
      command.addAll(
          logging
              ? List.of("--gtid-mode=ON", "--enforce-gtid-consistency", "--report-host=127.0.0.1")
              : List.of("--skip-log-bin"));
      return command;
    };
  }

  private static List<String> serve(String server, Path folder, int port, String size)
      throws IOException {
    return command(
        server,
        folder,
        size,
        "--bind-address=127.0.0.1",
        "--port=" + port,
        "--server-id=" + port,
        "--socket=" + folder.resolve("socket"),
        "--init-file=" + Files.writeString(folder.resolve("users.sql"), USERS));
  }

  private static List<String> command(String program, Path folder, String... options) {
    List<String> command = new ArrayList<>(List.of(program, "--no-defaults"));
    command.add("--datadir=" + folder.resolve("data"));
    command.add("--user=" + System.getProperty("user.name"));
    command.add("--skip-name-resolve");
    command.addAll(List.of(options));
    return command;
  }
}
