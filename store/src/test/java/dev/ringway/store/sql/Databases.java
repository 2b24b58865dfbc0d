package dev.ringway.store.sql;

import dev.ringway.Node;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.ShardContext;
import dev.ringway.testing.SqlServer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Empty databases and shards in them, on servers that all tests of a run share. */
final class Databases implements BeforeAllCallback, AfterEachCallback {
  private final List<SqlShard> opened = new ArrayList<>();
  private ExtensionContext.Store servers;

  @Override
  public void beforeAll(ExtensionContext context) {
    servers = context.getRoot().getStore(ExtensionContext.Namespace.create(Databases.class));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    opened.forEach(SqlShard::close);
    opened.clear();
  }

  SqlServer server(String kind) {
    SqlServer server = servers.get(kind, SqlServer.class);
    if (server == null) {
      server = SqlServer.start(SqlServer.Kind.valueOf(kind));
      servers.put(kind, server);
    }
    return server;
  }

  /** Returns the address of a new database: SQLITE in the folder, or a kind of server. */
  String create(String kind, Path folder) {
    return kind.equals("SQLITE")
        ? "jdbc:sqlite:" + folder.resolve(UUID.randomUUID() + ".sqlite")
        : server(kind).newDatabase();
  }

  /** Opens a cluster's node a until the test ends, with a registry that is at this epoch. */
  SqlShard shard(String cluster, String address, StoreOptions options, LongSupplier epoch) {
    Node node = Node.of("a").withAddress(address);
    SqlShard shard = new SqlShard(new ShardContext(cluster, node, "m", options, epoch, epoch));
    opened.add(shard);
    return shard;
  }

  /** Runs a statement as another program would, and returns the first column of its result. */
  static List<String> sql(String address, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(address);
        Statement statement = connection.createStatement()) {
      List<String> column = new ArrayList<>();
      if (statement.execute(sql)) {
        for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
          column.add(rows.getString(1));
        }
      }
      return column;
    }
  }
}
