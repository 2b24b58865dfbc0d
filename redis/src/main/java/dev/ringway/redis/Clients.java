package dev.ringway.redis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Ends connections to a server. Once that returns, none of their buffered commands will run. */
final class Clients {
  private Clients() {}

  /** Ends a cluster's connections of earlier epochs, but for those of the members named. */
  static void killMembers(Link link, String prefix, long epoch, Set<String> spared) {
    kill(
        link,
        client -> {
          String name = client.getOrDefault("name", "");
          if (!name.startsWith(prefix)) {
            return false;
          }
          String[] memberAndEpoch = name.substring(prefix.length()).split(":", 2);
          return !spared.contains(memberAndEpoch[0]) && Long.parseLong(memberAndEpoch[1]) < epoch;
        });
  }

  /**
   * Ends the connections on which a MIGRATE may still arrive. They have no name, so they are known
   * by what they did last: RESTORE, nothing yet, or a login with more input behind it.
   */
  static void killMigrations(Link link) {
    // A server that has just woken accepts the waiting connections during this round trip.
    link.call("PING");
    kill(
        link,
        client -> {
          String last = client.getOrDefault("cmd", "");
          boolean input = !"0".equals(client.get("qbuf")) || !"0".equals(client.get("argv-mem"));
          return client.getOrDefault("name", "").isEmpty()
              && (last.equals("restore")
                  || last.equals("NULL")
                  || (input && (last.equals("auth") || last.equals("select"))));
        });
  }

  private static void kill(Link link, Predicate<Map<String, String>> doomed) {
    List<String> clients =
        Link.text(link.call("CLIENT", "LIST", "TYPE", "normal")).lines().toList();
    for (String line : clients) {
      Map<String, String> client = new HashMap<>();
      for (String field : line.split(" ", -1)) {
        String[] pair = field.split("=", 2);
        client.put(pair[0], pair[pair.length - 1]);
      }
      if (doomed.test(client)) {
        link.send("CLIENT", "KILL", "ID", client.getOrDefault("id", ""));
      }
    }
    link.results();
  }
}
