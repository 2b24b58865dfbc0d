package dev.ringway.redis;

import dev.ringway.store.spi.Inspection;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * The check step for Redis: whether a server can be a shard, and two can have keys pulled between
 * them.
 */
final class ServerCheck {
  private ServerCheck() {}

  static Inspection inspect(Server server, Link link) {
    Info info = Info.of(link, "default");
    String version = info.text("redis_version");
    if (version.matches("[0-5]\\..*|6\\.[01]\\..*")) {
      throw server.context.failure("runs Redis " + version + "; a shard needs 6.2 or later");
    }
    if (info.number("cluster_enabled") != 0) {
      throw server.context.failure(RedisAddress.CLUSTER_MODE);
    }
    // Each command that the fence and the mover need, in a form that does nothing.
    link.send("CLIENT", "LIST", "ID", Long.MAX_VALUE);
    link.send("CLIENT", "KILL", "ID", Long.MAX_VALUE);
    Script.PRESENT.run(link, List.of(Reserved.PROBE), "", 0);
    return new Inspection("Redis", info.text("run_id"), Marking.read(link), true, info.freeBytes());
  }

  /** Moves a probe there, and another back, since an abort has to. */
  static void probe(Server source, Server target) {
    probe(source, target, false);
    probe(target, source, true);
  }

  private static void probe(Server from, Server to, boolean back) {
    String key = Reserved.PROBE + UUID.randomUUID();
    String problem = from.run(link -> attempt(link, to, key));
    boolean arrived = to.run(link -> link.number("DEL", key)) > 0;
    // A source that is full now has room again for what it sent.
    if (arrived || (back && problem.contains("OOM"))) {
      return;
    }
    throw from.context.failure(
        "cannot send keys to node '%s'%s: %s"
            .formatted(
                to.context.node().name(),
                back ? ", as an abort would need" : "",
                explain(problem)));
  }

  private static String attempt(Link link, Server to, String key) {
    Script.PROBE.run(link, List.of(key));
    link.send("DUMP", key);
    link.send("DEL", key);
    Object reply = link.replies().get(0);
    if (reply instanceof byte[] payload) {
      reply =
          to.run(
              other -> {
                other.send("RESTORE", key, 60_000, payload);
                return Objects.requireNonNull(other.replies().get(0));
              });
    }
    return reply instanceof JedisDataException e
        ? to.address.scrub(String.valueOf(e.getMessage()))
        : "";
  }

  static String explain(String problem) {
    if (problem.contains("payload version")) {
      return "their Redis versions are incompatible ("
          + problem
          + "): run the same version on both";
    }
    if (problem.contains("OOM")) {
      return "the target has too little memory (" + problem + ")";
    }
    return problem;
  }
}
