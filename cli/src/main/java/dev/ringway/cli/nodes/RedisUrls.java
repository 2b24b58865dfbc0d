package dev.ringway.cli.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/** Builds the address of a Redis server from the parts that other systems' files give. */
final class RedisUrls {
  private RedisUrls() {}

  static String tcp(String host, String port, @Nullable String password, int database) {
    String bracketed = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    return "redis://"
        + user(password)
        + bracketed
        + ":"
        + port
        + (database == 0 ? "" : "/" + database);
  }

  static String unix(String path, @Nullable String password, int database) {
    return "redis+unix://" + user(password) + path + (database == 0 ? "" : "?db=" + database);
  }

  private static String user(@Nullable String password) {
    return password == null ? "" : ":" + escape(password) + "@";
  }

  private static String escape(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
