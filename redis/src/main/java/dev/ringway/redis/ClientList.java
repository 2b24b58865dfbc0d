package dev.ringway.redis;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds and ends connections. Once a kill is answered, none of their buffered commands will run.
 */
final class ClientList {
  static final List<String> LIST = List.of("CLIENT", "LIST", "TYPE", "normal");

  /** The default of tcp-backlog, rounded up. */
  private static final int BACKLOG = 520;

  private ClientList() {}

  /** Returns the ids of the connections in a list that are named for an earlier epoch. */
  static List<String> ofEarlierEpochs(
      @Nullable Object list, String prefix, long epoch, String spared) {
    return ids(
        list,
        client -> {
          String name = field(client, "name");
          return name.startsWith(prefix)
              && !name.equals(spared)
              && Long.parseLong(name.substring(name.lastIndexOf(':') + 1)) < epoch;
        });
  }

  /**
   * Ends the connections on which a MIGRATE of an earlier release may still arrive. They have no
   * name, so they are known by what they did last: RESTORE, nothing yet, or a login with more input
   * behind it. Returns how many it found.
   */
  static int killMigrations(Link link) {
    // A server that has just woken accepts ten of the waiting connections in each round trip.
    for (int i = 0; i < BACKLOG / 10; i++) {
      link.call("PING");
    }
    ids(link.call(LIST), ClientList::mayMigrate).forEach(id -> kill(link, id));
    return link.results().size();
  }

  static void kill(Link link, String id) {
    link.send("CLIENT", "KILL", "ID", id);
  }

  private static boolean mayMigrate(String client) {
    String last = field(client, "cmd");
    boolean input = !field(client, "qbuf").equals("0") || !field(client, "argv-mem").equals("0");
    return field(client, "name").isEmpty()
        && (last.equals("restore")
            || last.equals("NULL")
            || (input && (last.equals("auth") || last.equals("select"))));
  }

  private static List<String> ids(@Nullable Object list, Predicate<String> chosen) {
    return Link.text(list)
        .lines()
        .map(line -> " " + line + " ")
        .filter(chosen)
        .map(client -> field(client, "id"))
        .toList();
  }

  private static String field(String client, String name) {
    int at = client.indexOf(" " + name + "=");
    return at < 0 ? "" : client.substring(at + name.length() + 2, client.indexOf(' ', at + 1));
  }
}
