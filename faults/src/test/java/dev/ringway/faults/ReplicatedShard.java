package dev.ringway.faults;

import dev.ringway.Node;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.Sentinels;

/** A primary and one replica under a sentinel, with a hop between the two to make it lag. */
final class ReplicatedShard implements AutoCloseable {
  private final Sentinels sentinels;
  private final Node node;
  private RedisServer primary = RedisServer.start();
  private RedisServer replica = RedisServer.start();
  private Hop link;

  ReplicatedShard(String name, Sentinels sentinels, String options) {
    this.sentinels = sentinels;
    follow();
    this.node = Node.of(name).withAddress(sentinels.monitor(name, primary, 1) + options);
    // The sentinel is to fail over only when told, and to leave the replica behind its hop.
    String never = "3600000";
    sentinels
        .get(0)
        .cli("SENTINEL", "SET", name, "down-after-milliseconds", never, "failover-timeout", never);
  }

  Node node() {
    return node;
  }

  /** Returns when the replica has all that has been written so far. */
  void awaitReplica() {
    long written = offset(primary);
    Await.until("the replica has caught up", () -> offset(replica) >= written);
  }

  /** From now on the replica gets nothing, though its primary takes it to be online. */
  void lag() {
    link.partition();
  }

  /** Promotes the replica with what it has, and makes the old primary its replica. */
  void failOver(boolean primaryDies) {
    if (primaryDies) {
      primary.process().kill();
    }
    sentinels.failOver(node.name());
    link.close();
    RedisServer demoted = primary;
    primary = replica;
    replica = demoted;
    Await.until(
        "the failover is over",
        () ->
            sentinels
                .get(0)
                .cli("SENTINEL", "MASTER", node.name())
                .contains("\nport\n" + primary.port() + "\n"));
    if (primaryDies) {
      demoted.process().restart();
    }
    follow();
  }

  @Override
  public void close() {
    link.close();
    primary.close();
    replica.close();
  }

  private void follow() {
    link = Hop.before(primary.port());
    Sentinels.replicate(primary, link.port(), replica);
  }

  private static long offset(RedisServer server) {
    return Long.parseLong(
        server.cli("INFO", "replication").replaceAll("(?s).*master_repl_offset:(\\d+).*", "$1"));
  }
}
