package dev.ringway.redis;

import java.util.HashMap;
import java.util.Map;

/** The fields of an INFO reply. */
record Info(Map<String, String> fields) {
  static Info of(Link link, String section) {
    Map<String, String> fields = new HashMap<>();
    Link.text(link.call("INFO", section))
        .lines()
        .map(line -> line.split(":", 2))
        .filter(pair -> pair.length == 2)
        .forEach(pair -> fields.put(pair[0], pair[1]));
    return new Info(fields);
  }

  String text(String name) {
    return fields.getOrDefault(name, "");
  }

  long number(String name) {
    return Long.parseLong(fields.getOrDefault(name, "0"));
  }
}
