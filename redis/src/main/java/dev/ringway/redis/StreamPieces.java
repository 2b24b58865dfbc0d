package dev.ringway.redis;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Copies a stream in pieces, with its consumer groups and what is pending in them.
 *
 * <p>An entry can be pending although it has been deleted, but can only be claimed while it exists.
 * So the groups go first, each claiming stand-ins that are trimmed away again, and the entries
 * last.
 */
@SuppressWarnings("ArrayRecordComponent")
record StreamPieces(
    Link source, RedisCopyTarget target, byte[] key, Spool spool, BooleanSupplier worthwhile) {
  private static final int PENDING_PER_PAGE = 500;
  private static final int SETTLING_TRIES = 3;

  /** Returns a stream's fingerprint, waiting a moment for one that can be relied on. */
  static String fingerprint(Link source, byte[] key) {
    for (int tries = 1; ; tries++) {
      String found = Link.text(Link.list(Script.FINGERPRINTS.run(source, List.of(key))).get(0));
      if (!found.equals(StreamWatch.UNSETTLED) || tries == SETTLING_TRIES) {
        return found;
      }
      LockSupport.parkNanos(Duration.ofMillis(2).toNanos());
    }
  }

  /** Returns false if it stopped early. */
  boolean copy(int pageSize) {
    target.send("XADD", key, "MAXLEN", 0, "0-1", "", "");
    target.send("XSETID", key, "0-0");
    for (Object group : Link.list(source.call("XINFO", "GROUPS", key))) {
      if (!copyGroup(Link.fields(group))) {
        return false;
      }
    }
    if (!copyEntries(pageSize)) {
      return false;
    }
    Map<String, Object> stream = Link.fields(source.call("XINFO", "STREAM", key));
    Object last = required(stream, "last-generated-id");
    // Redis 6.2 neither tells these nor takes them.
    if (!stream.containsKey("entries-added")
        || target
            .attempt(
                "XSETID",
                key,
                last,
                "ENTRIESADDED",
                required(stream, "entries-added"),
                "MAXDELETEDID",
                required(stream, "max-deleted-entry-id"))
            .isPresent()) {
      // This can only fail for a stream that was replaced meanwhile.
      return target.attempt("XSETID", key, last).isEmpty();
    }
    return true;
  }

  private boolean copyGroup(Map<String, Object> group) {
    Object name = required(group, "name");
    Object delivered = required(group, "last-delivered-id");
    target.send("XGROUP", "CREATE", key, name, delivered);
    Object read = group.get("entries-read");
    if (read != null) {
      target.attempt("XGROUP", "SETID", key, name, delivered, "ENTRIESREAD", read);
    }
    for (Object consumer : Link.list(source.call("XINFO", "CONSUMERS", key, name))) {
      target.send("XGROUP", "CREATECONSUMER", key, name, required(Link.fields(consumer), "name"));
    }
    for (String from = "-"; worthwhile.getAsBoolean(); ) {
      source.send("XPENDING", key, name, from, "+", PENDING_PER_PAGE);
      source.send("TIME");
      List<@Nullable Object> replies = source.results();
      List<?> page = Link.list(replies.get(0));
      for (Object row : page) {
        from = "(" + claim(name, Link.list(row), millis(Link.list(replies.get(1))));
      }
      target.send("XTRIM", key, "MAXLEN", 0);
      if (page.size() < PENDING_PER_PAGE) {
        target.send("XSETID", key, "0-0");
        return true;
      }
    }
    return false;
  }

  /** Takes a row of id, consumer, idle time and deliveries, and returns the id. */
  private String claim(Object group, List<?> row, long now) {
    String id = Link.text(row.get(0));
    target.send("XADD", key, id, "", "");
    target.send(
        List.of("XCLAIM", key, group, row.get(1), 0, id),
        List.of("TIME", now - (Long) row.get(2), "RETRYCOUNT", row.get(3), "FORCE", "JUSTID"));
    return id;
  }

  private boolean copyEntries(int pageSize) {
    for (String from = "-"; worthwhile.getAsBoolean(); ) {
      Incoming page = source.stream("XRANGE", key, from, "+", "COUNT", pageSize);
      int count = page.length();
      for (int i = 0; i < count; i++) {
        page.length();
        byte[] id = page.string();
        List<Object> words = new ArrayList<>(List.of(id));
        for (int left = page.length(); left > 0; left--) {
          words.add(spool.word(page, page.length()));
        }
        spool.send("XADD", key, words);
        if (i == count - 1) {
          from = "(" + Link.text(id);
        }
      }
      if (count < pageSize) {
        return true;
      }
    }
    return false;
  }

  private static long millis(List<?> time) {
    return Long.parseLong(Link.text(time.get(0))) * 1000
        + Long.parseLong(Link.text(time.get(1))) / 1000;
  }

  static Object required(Map<String, Object> fields, String name) {
    return Objects.requireNonNull(fields.get(name), name);
  }
}
