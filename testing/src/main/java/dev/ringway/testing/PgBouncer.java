package dev.ringway.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A PgBouncer in transaction mode, before all databases of one {@link SqlServer}. */
public final class PgBouncer implements AutoCloseable {
  private static final String SETTINGS =
      """
      [databases]
      * = host=127.0.0.1 port=%d
      [pgbouncer]
      listen_addr = 127.0.0.1
      listen_port = %d
      unix_socket_dir =
      auth_type = md5
      auth_file = %s
      pool_mode = transaction
      default_pool_size = %d
      server_round_robin = 1
      """;

  private final SqlServer server;
  private final ServerProcess process;

  private PgBouncer(SqlServer server, int connections) {
    this.server = server;
    this.process = ServerProcess.start((folder, port) -> command(folder, port, connections));
  }

  /** Starts one that shares this many connections to each database among its clients, in turn. */
  public static PgBouncer before(SqlServer postgres, int connections) {
    Programs.require("pgbouncer");
    return new PgBouncer(postgres, connections);
  }

  /** Creates an empty database, and returns its address by way of the pooler. */
  public String newDatabase() {
    return SqlServer.atPort(server.newDatabase(), process.port());
  }

  @Override
  public void close() {
    process.close();
  }

  private List<String> command(Path folder, int port, int connections) throws IOException {
    Path users =
        Files.writeString(folder.resolve("users"), "\"tester\" \"" + SqlServer.PASSWORD + "\"\n");
    Path settings =
        Files.writeString(
            folder.resolve("pgbouncer.ini"),
            SETTINGS.formatted(server.process().port(), port, users, connections));
    PostgresSetup.handToPostgres(folder);
    return PostgresSetup.unprivileged("pgbouncer", settings.toString());
  }
}
