package dev.ringway.redis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * Copies keys through this process. It watches them on the target before it reads the source, so
 * its copy is dropped if another mover was faster, or the fence went up.
 */
record Relay(Server source, Server target, long epoch) {
  private static final int SHORT_BYTES = 1024;

  /** Copies keys of any type, and returns whether the copy stands. */
  boolean copy(List<byte[]> keys) {
    return watching(keys, (from, to) -> restore(to, keys, dump(from, keys)));
  }

  /** Copies the short strings among the keys, and returns which those were, if the copy stands. */
  List<byte[]> copyShortStrings(List<byte[]> keys) {
    return watching(
        keys,
        (from, to) -> set(to, keys, Link.list(Script.SHORT_STRINGS.run(from, keys, SHORT_BYTES))));
  }

  /** Borrows in one order everywhere, so that opposite moves cannot exhaust each other's pools. */
  <T> T watching(List<byte[]> keys, BiFunction<Link, Link, T> work) {
    BiFunction<Link, Link, T> watched =
        (from, to) -> {
          to.send("WATCH", Reserved.MARKER, keys);
          Greeting.marker(Link.texts(to.call(Greeting.READ_MARKER)))
              .ifPresent(marker -> target.context.admit(marker, epoch));
          return work.apply(from, to);
        };
    return source.context.node().name().compareTo(target.context.node().name()) < 0
        ? source.run(epoch, from -> target.run(epoch, to -> watched.apply(from, to)))
        : target.run(epoch, to -> source.run(epoch, from -> watched.apply(from, to)));
  }

  static List<?> dump(Link from, List<byte[]> keys) {
    return Link.list(Script.READ.run(from, keys, "DUMP", Long.MAX_VALUE));
  }

  boolean restore(Link to, List<byte[]> keys, List<?> dumps) {
    to.send("MULTI");
    for (int i = 0; i < keys.size(); i++) {
      if (dumps.get(2 * i) instanceof byte[] payload) {
        to.send(
            "RESTORE", keys.get(i), Math.max(0, (Long) dumps.get(2 * i + 1)), payload, "ABSTTL");
      }
    }
    return commit(to);
  }

  List<byte[]> set(Link to, List<byte[]> keys, List<?> values) {
    List<byte[]> copied = new ArrayList<>();
    List<byte[]> lasting = new ArrayList<>();
    to.send("MULTI");
    for (int i = 0; i < keys.size(); i++) {
      if (values.get(2 * i) instanceof byte[] value) {
        copied.add(keys.get(i));
        if ((Long) values.get(2 * i + 1) < 0) {
          lasting.add(keys.get(i));
          lasting.add(value);
        } else {
          to.send("SET", keys.get(i), value, "PXAT", values.get(2 * i + 1));
        }
      }
    }
    if (!lasting.isEmpty()) {
      to.send("MSET", lasting);
    }
    return commit(to) ? copied : List.of();
  }

  private boolean commit(Link to) {
    to.send("EXEC");
    List<@Nullable Object> replies = to.replies();
    Object outcome = replies.get(replies.size() - 1);
    if (outcome instanceof List<?> results) {
      replies.addAll(results);
    }
    for (Object reply : replies) {
      if (reply instanceof JedisDataException e
          && !String.valueOf(e.getMessage()).startsWith("BUSYKEY")) {
        throw target.context.failure("refuses the keys: " + e.getMessage());
      }
    }
    return outcome != null;
  }
}
