package dev.ringway.redis;

import dev.ringway.store.Replication;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a server says of its part in replication. */
record ReplicationInfo(Info info) {
  static final List<String> ASK = List.of("INFO", "replication");

  /** A replica as its primary lists it, with how far it has confirmed the log. */
  record Follower(String host, int port, boolean online, long offset, long silentSeconds) {}

  static ReplicationInfo of(Link link) {
    return new ReplicationInfo(Info.parse(link.call(ASK)));
  }

  boolean primary() {
    return info.text("role").equals("master");
  }

  /** Returns whether it once followed another log, and so may hold less than its primary did. */
  boolean promoted() {
    return !info.text("master_replid2").matches("0*");
  }

  /** Returns the name of the log that it writes or follows. */
  String log() {
    return info.text("master_replid");
  }

  /** Returns how much of that log it has written or applied. */
  long offset() {
    return info.number(primary() ? "master_repl_offset" : "slave_repl_offset");
  }

  boolean following() {
    return info.text("master_link_status").equals("up");
  }

  List<Follower> followers() {
    List<Follower> followers = new ArrayList<>();
    for (int i = 0; !info.text("slave" + i).isEmpty(); i++) {
      Map<String, String> fields = new HashMap<>();
      for (String field : info.text("slave" + i).split(",", -1)) {
        String[] pair = field.split("=", 2);
        fields.put(pair[0], pair[pair.length - 1]);
      }
      Info line = new Info(fields);
      followers.add(
          new Follower(
              line.text("ip"),
              (int) line.number("port"),
              line.text("state").equals("online"),
              line.number("offset"),
              line.number("lag")));
    }
    return followers;
  }

  int onlineFollowers() {
    return (int) followers().stream().filter(Follower::online).count();
  }

  Replication describe(Endpoint server) {
    return new Replication(
        server.toString(),
        primary() ? Replication.Role.PRIMARY : Replication.Role.REPLICA,
        followers().stream()
            .map(
                follower ->
                    new Replication.Replica(
                        Endpoint.join(follower.host(), follower.port()),
                        follower.online(),
                        Math.max(0, offset() - follower.offset()),
                        Duration.ofSeconds(follower.silentSeconds())))
            .toList());
  }
}
