package dev.ringway.faults;

import dev.ringway.Node;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import dev.ringway.testing.SqlServer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The shards that a run uses. All but the embedded ones are coordinated by ZooKeeper. */
enum Backend {
  EMBEDDED,
  REDIS,
  POSTGRESQL,
  MARIADB;

  /** A node that the cluster may have, and the server behind it unless it is embedded. */
  record Host(Node node, ServerProcess server) {}

  List<Host> start(int count, Consumer<AutoCloseable> cleanUp) {
    SqlServer sql =
        (this == POSTGRESQL || this == MARIADB)
            ? SqlServer.start(SqlServer.Kind.valueOf(name()))
            : null;
    if (sql != null) {
      cleanUp.accept(sql);
    }
    List<Host> hosts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Node node = Node.of("n" + i);
      if (sql != null) {
        hosts.add(new Host(node.withAddress(sql.newDatabase()), sql.process()));
      } else if (this == REDIS) {
        RedisServer redis = RedisServer.start("--appendonly", "yes", "--appendfsync", "always");
        cleanUp.accept(redis);
        hosts.add(new Host(node.withAddress(redis.address()), redis.process()));
      } else {
        hosts.add(new Host(node, null));
      }
    }
    return hosts;
  }
}
