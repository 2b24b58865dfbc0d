package dev.ringway.proxy.redis.shard;

import dev.ringway.Node;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.redis.RedisAddress;
import java.util.Map;
import java.util.stream.Collectors;

/** The fields of a shard's reply to INFO. */
public record ServerInfo(Map<String, String> fields) {
  public static ServerInfo of(byte[] reply) {
    return new ServerInfo(
        Resp.textOf(reply)
            .lines()
            .map(line -> line.split(":", 2))
            .filter(pair -> pair.length == 2)
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (first, again) -> first)));
  }

  /** Returns the number of the database that holds a node's keys. */
  public static String database(Node node) {
    return new RedisAddress(node)
        .login().stream()
            .filter(command -> command.get(0).equals("SELECT"))
            .map(command -> Integer.toString(Integer.parseInt(command.get(1))))
            .findFirst()
            .orElse("0");
  }

  /** Returns a field, or an empty text if there is none. */
  public String text(String name) {
    return fields.getOrDefault(name, "");
  }

  /** Returns a field, or 0 if it is no number. */
  public long number(String name) {
    return text(name).matches("\\d{1,18}") ? Long.parseLong(text(name)) : 0;
  }
}
