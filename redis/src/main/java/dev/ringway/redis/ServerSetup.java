package dev.ringway.redis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/** What applications set up on a server beside its keys, and so expect of a node that joins. */
final class ServerSetup {
  private static final String EVENTS = "notify-keyspace-events";

  private ServerSetup() {}

  /** Copies function libraries and the notification setting, and returns what could not be. */
  static List<String> copy(Server from, Server to) {
    List<List<?>> commands = new ArrayList<>();
    // A peer that is too old for these, or hides them, has nothing that a proxy could have set.
    for (Object library : from.read(link -> listed(link.attempt("FUNCTION", "LIST", "WITHCODE")))) {
      Object code = Link.fields(library).getOrDefault("library_code", "");
      commands.add(List.of("FUNCTION", "LOAD", "REPLACE", code));
    }
    String events = events(from);
    if (!events.isEmpty() && !events(to).equals(events)) {
      commands.add(List.of("CONFIG", "SET", EVENTS, events));
    }
    List<String> warnings = new ArrayList<>();
    for (List<?> command : commands) {
      for (Object error : to.read(link -> errors(link.attempt(command)))) {
        warnings.add(
            to.context.says(
                "is not set up like the other nodes, since it refuses %s %s: %s"
                    .formatted(
                        command.get(0), command.get(1), to.address.scrub(error.toString()))));
      }
    }
    return warnings;
  }

  private static String events(Server server) {
    List<?> setting = server.read(link -> listed(link.attempt("CONFIG", "GET", EVENTS)));
    return setting.size() == 2 ? Link.text(setting.get(1)) : "";
  }

  private static List<?> listed(@Nullable Object reply) {
    return reply instanceof List<?> list ? list : List.of();
  }

  private static List<String> errors(@Nullable Object reply) {
    return reply instanceof JedisDataException e
        ? List.of(String.valueOf(e.getMessage()))
        : List.of();
  }
}
