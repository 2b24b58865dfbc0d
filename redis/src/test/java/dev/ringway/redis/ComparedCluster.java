package dev.ringway.redis;

import dev.ringway.Node;
import dev.ringway.testing.RedisServer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import redis.clients.jedis.Jedis;

/** A cluster whose servers, of any release, can be compared by what they hold. */
abstract class ComparedCluster extends RedisCluster {
  static final String[] DEBUG = {"--enable-debug-command", "yes"};

  Node server(String name, String release) {
    String[] options = release.equals("Redis 6") ? new String[0] : DEBUG;
    servers.put(name, started.adopt(RedisServer.startRelease(release, options)));
    return Node.of(name).withAddress(servers.get(name).address());
  }

  /** Returns the server's own digest of each key, with its expiry and the state of its groups. */
  Map<String, String> contents(String name) {
    Map<String, String> contents = new TreeMap<>();
    try (Jedis jedis = client(name)) {
      for (String key : jedis.keys("*")) {
        StringBuilder content = new StringBuilder();
        // Versions differ in how they print a score, and so in their digests of it.
        content.append(
            jedis.type(key).equals("zset")
                ? jedis.zrangeWithScores(key, 0, -1).toString().hashCode()
                : run(name, "DEBUG DIGEST-VALUE " + key));
        content.append(jedis.pexpireTime(key));
        if (jedis.type(key).equals("stream")) {
          Map<String, Object> info = new TreeMap<>(jedis.xinfoStream(key).getStreamInfo());
          info.keySet()
              .retainAll(List.of("last-generated-id", "entries-added", "max-deleted-entry-id"));
          content.append(run(name, "XINFO GROUPS " + key));
          info.values().forEach(v -> content.append(v instanceof byte[] b ? Link.text(b) : v));
          for (var group : jedis.xinfoGroups(key)) {
            String pending = run(name, "XPENDING " + key + " " + group.getName() + " - + 99999");
            // The idle time of each goes on growing. That of a released entry stays -1.
            content.append(pending.replaceAll(", \\d+(, \\d+])", "$1").hashCode());
          }
        }
        contents.put(key, content.toString());
      }
    }
    contents.remove(Reserved.MARKER);
    return contents;
  }
}
