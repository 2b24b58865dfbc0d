package dev.ringway.redis;

import dev.ringway.store.spi.NotAppliedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * Moves keys one by one, for a change that an earlier release began or where tracking is forbidden.
 * It watches the keys on the target before it reads the source, so its copy is dropped if another
 * mover was faster; and it never replaces a key, which could only be a newer one.
 *
 * <p>An earlier release may have left a <i>doubt</i> in the source's marker, about a MIGRATE that
 * timed out and could still land. No key leaves for that target until its connections are ended.
 */
record KeyPuller(Server source, Server target, long epoch) {
  private static final String DOUBT = "doubt:";

  /** A server serves nobody else during a batch, and WATCH takes time quadratic in its keys. */
  private static final int BATCH_KEYS = 125;

  private static final int BATCH_BYTES = 2 << 20;

  /** The keys that the source has among the first {@code covered} of a list. */
  private record Batch(int covered, List<byte[]> present) {}

  /** Resolves all of a server's doubts. One about a node that is no peer is simply dropped. */
  static void settle(Server source, Map<String, Server> peers) {
    List<@Nullable String> fields =
        source.read(link -> Link.texts(link.call("HGETALL", Reserved.MARKER)));
    for (int i = 0; i < fields.size(); i += 2) {
      String field = String.valueOf(fields.get(i));
      if (field.startsWith(DOUBT)) {
        Server target = peers.get(field.substring(DOUBT.length()));
        resolve(source, target, field, String.valueOf(fields.get(i + 1)));
      }
    }
  }

  /** Moves the keys, and returns how many the source had. */
  int pull(List<byte[]> keys) {
    int moved = 0;
    for (int from = 0; from < keys.size(); ) {
      Batch batch = present(keys.subList(from, Math.min(keys.size(), from + BATCH_KEYS)));
      List<byte[]> present = batch.present();
      int dropped = present.isEmpty() ? 0 : copy(present) ? drop(present) : -1;
      if (dropped >= 0) {
        from += batch.covered();
        moved += dropped;
      }
    }
    return moved;
  }

  /** Borrows in one order everywhere, so that opposite moves cannot exhaust each other's pools. */
  <T> T watching(List<byte[]> keys, BiFunction<Link, Link, T> work) {
    BiFunction<Link, Link, T> watched =
        (from, to) -> {
          target.perform(to, link -> link.call("WATCH", keys));
          return work.apply(from, to);
        };
    return source.context.node().name().compareTo(target.context.node().name()) < 0
        ? source.run(epoch, from -> target.run(epoch, to -> watched.apply(from, to)))
        : target.run(epoch, to -> source.run(epoch, from -> watched.apply(from, to)));
  }

  List<?> dump(Link from, List<byte[]> keys) {
    return source.use(from, link -> Link.list(Script.READ.run(link, keys, "DUMP", Long.MAX_VALUE)));
  }

  /** Returns whether the copies stand. */
  boolean restore(Link to, List<byte[]> keys, List<?> dumps) {
    int longest =
        dumps.stream()
            .mapToInt(dump -> dump instanceof byte[] bytes ? bytes.length : 0)
            .max()
            .orElse(0);
    boolean fits = longest <= Spool.LONGEST_WORD || takesWhole(to, longest);
    to.send("MULTI");
    for (int i = 0; i < keys.size(); i++) {
      if (dumps.get(2 * i) instanceof byte[] payload) {
        Spool spool = new Spool(to::send);
        long expiry = Math.max(0, (Long) dumps.get(2 * i + 1));
        spool.send(
            "RESTORE",
            keys.get(i),
            List.of(expiry, fits ? payload : spool.word(payload), "ABSTTL"));
      }
    }
    to.send("EXEC");
    List<@Nullable Object> replies = new ArrayList<>(to.replies());
    Object outcome = replies.get(replies.size() - 1);
    if (outcome instanceof List<?> results) {
      replies.addAll(results);
    }
    for (Object reply : replies) {
      if (reply instanceof JedisDataException e
          && !String.valueOf(e.getMessage()).contains("BUSYKEY")) {
        throw target.context.failure(
            "refuses the keys: " + target.address.scrub(String.valueOf(e.getMessage())));
      }
    }
    Confirmations.awaitAll(target, to);
    return outcome != null;
  }

  /** Putting a value together in a script stalls a server several times as long as taking it. */
  private static boolean takesWhole(Link to, int length) {
    return Stream.of("proto-max-bulk-len", "client-query-buffer-limit")
        .allMatch(
            limit ->
                to.attempt("CONFIG", "GET", limit) instanceof List<?> setting
                    && setting.size() == 2
                    && Long.parseLong(Link.text(setting.get(1))) > 2L * length);
  }

  private boolean copy(List<byte[]> keys) {
    return watching(
        keys,
        (from, to) -> {
          List<?> dumps = dump(from, keys);
          return target.use(to, link -> restore(link, keys, dumps));
        });
  }

  /** Deletes copied keys from the source, and returns how many; or -1 if a doubt is in the way. */
  private int drop(List<byte[]> keys) {
    return source.run(
        epoch,
        link -> {
          Object dropped = Script.DROP.run(link, keys, doubtField());
          Confirmations.awaitAll(source, link);
          return dropped instanceof Long count ? count.intValue() : -1;
        });
  }

  /** Covers no keys if it had to resolve a doubt first. */
  private Batch present(List<byte[]> keys) {
    Object reply =
        source.read(
            epoch,
            link ->
                Objects.requireNonNull(Script.PRESENT.run(link, keys, doubtField(), BATCH_BYTES)));
    if (!(reply instanceof List<?> numbers)) {
      NotAppliedException.repeatable(() -> resolve(source, target, doubtField(), Link.text(reply)));
      return new Batch(0, List.of());
    }
    return new Batch(
        ((Long) numbers.get(0)).intValue(),
        numbers.stream().skip(1).map(index -> keys.get(((Long) index).intValue())).toList());
  }

  private String doubtField() {
    return DOUBT + target.context.node().name();
  }

  private static Object resolve(
      Server source, @Nullable Server target, String field, String token) {
    if (target != null) {
      target.run(ClientList::killMigrations);
    }
    return source.run(
        link -> Objects.requireNonNull(Script.CLEAR_DOUBT.run(link, List.of(), field, token)));
  }
}
