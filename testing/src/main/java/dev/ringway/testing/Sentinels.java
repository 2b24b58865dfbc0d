package dev.ringway.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Real sentinels that are quick to fail over, stopped when closed. */
public final class Sentinels implements AutoCloseable {
  private final List<RedisServer> sentinels = new ArrayList<>();

  /** Starts so many, each with these extra lines in its configuration. */
  public Sentinels(int count, String... lines) {
    String program = Programs.require("redis-server");
    for (int i = 0; i < count; i++) {
      sentinels.add(
          new RedisServer(
              ServerProcess.start(
                  (folder, port) -> {
                    String text =
                        "bind 127.0.0.1\nport " + port + "\n" + String.join("\n", lines) + "\n";
                    Path file = Files.writeString(folder.resolve("sentinel.conf"), text);
                    return List.of(program, file.toString(), "--sentinel");
                  })));
    }
  }

  /** Makes one server follow another, and returns when it has caught up. */
  public static void replicate(RedisServer primary, int primaryPort, RedisServer replica) {
    List.of(primary, replica)
        .forEach(server -> server.cli("CONFIG", "SET", "repl-diskless-sync-delay", "0"));
    replica.cli("REPLICAOF", "127.0.0.1", "" + primaryPort);
    Await.until(
        "the replica follows",
        () -> replica.cli("INFO", "replication").contains("master_link_status:up"));
    Await.until(
        "the primary lists it",
        () ->
            primary
                .cli("INFO", "replication")
                .contains("port=" + replica.port() + ",state=online"));
  }

  /** Has all watch a primary whose replicas follow it already, and returns the node's address. */
  public String monitor(String name, RedisServer primary, int replicas) {
    for (RedisServer sentinel : sentinels) {
      String quorum = "" + (sentinels.size() / 2 + 1);
      sentinel.cli("SENTINEL", "MONITOR", name, "127.0.0.1", "" + primary.port(), quorum);
      sentinel.cli(
          "SENTINEL", "SET", name, "down-after-milliseconds", "2000", "failover-timeout", "4000");
    }
    String ready =
        "(?s).*num-slaves\n%d\nnum-other-sentinels\n%d\n.*"
            .formatted(replicas, sentinels.size() - 1);
    Await.until(
        "the sentinels know the replicas and each other",
        () -> sentinels.stream().allMatch(s -> s.cli("SENTINEL", "MASTER", name).matches(ready)));
    return address(name);
  }

  public String address(String name) {
    return sentinels.stream()
        .map(sentinel -> "127.0.0.1:" + sentinel.port())
        .collect(Collectors.joining(",", "redis+sentinel://", "/" + name));
  }

  public RedisServer get(int index) {
    return sentinels.get(index);
  }

  /** Returns the port of the primary that the first sentinel names. */
  public int primaryPort(String name) {
    return Integer.parseInt(
        get(0).cli("SENTINEL", "GET-MASTER-ADDR-BY-NAME", name).lines().toList().get(1));
  }

  /** Has the first sentinel promote a replica without asking the others, and waits for that. */
  public void failOver(String name) {
    int before = primaryPort(name);
    Await.until(
        "a replica is promoted",
        () -> {
          if (primaryPort(name) != before) {
            return true;
          }
          get(0).cli("SENTINEL", "FAILOVER", name);
          return primaryPort(name) != before;
        });
  }

  @Override
  public void close() {
    sentinels.forEach(RedisServer::close);
  }
}
