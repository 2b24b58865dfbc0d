package dev.ringway.redis;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields of an INFO reply. */
record Info(Map<String, String> fields) {
  static Info of(Link link, String section) {
    return parse(link.call("INFO", section));
  }

  static Info parse(@Nullable Object reply) {
    Map<String, String> fields = new HashMap<>();
    Link.text(reply)
        .lines()
        .forEach(
            line -> {
              int colon = line.indexOf(':');
              if (colon > 0) {
                fields.put(line.substring(0, colon), line.substring(colon + 1));
              }
            });
    return new Info(fields);
  }

  String text(String name) {
    return fields.getOrDefault(name, "");
  }

  long number(String name) {
    return Long.parseLong(fields.getOrDefault(name, "0"));
  }

  /** Returns, from the memory section, how much more the server can take. */
  long freeBytes() {
    long limit = number("maxmemory");
    return limit == 0
        ? Long.MAX_VALUE
        : limit - number("used_memory") + number("mem_not_counted_for_evict");
  }

  /** Returns, from the keyspace section, whether any key has an expiry. */
  boolean anyExpiry() {
    return fields.values().stream().anyMatch(database -> !database.contains(",expires=0,"));
  }
}
