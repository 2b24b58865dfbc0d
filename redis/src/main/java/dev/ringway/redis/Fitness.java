package dev.ringway.redis;

import dev.ringway.store.spi.Inspection;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import redis.clients.jedis.exceptions.JedisDataException;

/** The check step for Redis: whether a server can be a shard, and two can trade keys. */
final class Fitness {
  private static final String RELAY =
      "; add ?move=relay to its address to move keys through Ringway instead";

  private Fitness() {}

  static Inspection inspect(Server server, Link link) {
    Info info = Info.of(link, "default");
    String version = info.text("redis_version");
    if (version.matches("[0-5]\\..*|6\\.[01]\\..*")) {
      throw server.context.failure("runs Redis " + version + "; a shard needs 6.2 or later");
    }
    if (info.number("cluster_enabled") != 0) {
      throw server.context.failure(RedisAddress.CLUSTER_MODE);
    }
    if (!info.text("role").equals("master")) {
      throw server.context.failure("is a read-only replica: use its primary, or promote it");
    }
    // Each command that the fence and the mover need, in a form that does nothing.
    link.send("CLIENT", "LIST", "ID", Long.MAX_VALUE);
    link.send("CLIENT", "KILL", "ID", Long.MAX_VALUE);
    Script.PRESENT.run(link, List.of(Reserved.PROBE), Long.MAX_VALUE, "", 0);
    long limit = info.number("maxmemory");
    return new Inspection(
        "Redis",
        link.runId,
        Greeting.marker(Link.texts(link.call(Greeting.READ_MARKER))),
        true,
        limit == 0
            ? Long.MAX_VALUE
            : limit - info.number("used_memory") + info.number("mem_not_counted_for_evict"));
  }

  /** Moves a probe there, and another back, since an abort has to. */
  static void probe(Server source, Server target) {
    probe(source, target, false);
    probe(target, source, true);
  }

  private static void probe(Server from, Server to, boolean back) {
    String key = Reserved.PROBE + UUID.randomUUID();
    boolean migrate = from.address.migrates() && to.address.migrates();
    String problem = from.run(link -> attempt(link, to, key, migrate));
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

  private static String attempt(Link link, Server to, String key, boolean migrate) {
    Script.PROBE.run(link, List.of(key));
    if (migrate) {
      link.send(to.address.migrateHere(KeyMover.MIGRATE_TIMEOUT), key);
    } else {
      link.send("DUMP", key);
    }
    link.send("DEL", key);
    Object reply = link.replies().get(0);
    if (!migrate && reply instanceof byte[] payload) {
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
    if (problem.isEmpty() || problem.contains("IOERR")) {
      return "the target is unreachable from the source under that address" + RELAY;
    }
    return problem.matches("(?is).*(unknown command|NOPERM).*migrate.*")
        ? "MIGRATE is disabled or forbidden (" + problem + ")" + RELAY
        : problem;
  }
}
