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
final class StreamPieces {
  private static final int PENDING_PER_PAGE = 500;
  private static final int SETTLING_TRIES = 3;

  private final Link source;
  private final RedisCopyTarget target;
  private final byte[] key;
  private final Spool spool;
  private final BooleanSupplier worthwhile;

  /** Whether the target has XNACK, once that has been tried. */
  private @Nullable Boolean releases;

  StreamPieces(
      Link source, RedisCopyTarget target, byte[] key, Spool spool, BooleanSupplier worthwhile) {
    this.source = source;
    this.target = target;
    this.key = key;
    this.spool = spool;
    this.worthwhile = worthwhile;
  }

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

  /** Returns whether the stream remembers what its producers sent, which no command reads out. */
  boolean remembersProducers() {
    return info().get("pids-tracked") instanceof Long producers && producers > 0;
  }

  /** Returns false if it stopped early. */
  boolean copy(int pageSize) {
    target.send("XADD", key, "MAXLEN", 0, "0-1", "", "");
    target.send("XSETID", key, "0-0");
    List<Map<String, Object>> groups =
        Link.list(source.call("XINFO", "GROUPS", key)).stream().map(Link::fields).toList();
    return groups.stream().allMatch(this::copyGroup)
        && copyEntries(pageSize)
        && copyCounters(groups);
  }

  private Map<String, Object> info() {
    return Link.fields(source.call("XINFO", "STREAM", key));
  }

  /** An older server neither tells nor takes most of these, and does without. */
  private boolean copyCounters(List<Map<String, Object>> groups) {
    Map<String, Object> stream = info();
    Object last = required(stream, "last-generated-id");
    // This can only fail for a stream that was replaced meanwhile.
    if (target.attempt("XSETID", key, last).isPresent()) {
      return false;
    }
    if (stream.containsKey("entries-added")) {
      target.attempt(
          List.of("XSETID", key, last, "ENTRIESADDED", required(stream, "entries-added")),
          List.of("MAXDELETEDID", required(stream, "max-deleted-entry-id")));
    }
    if (stream.containsKey("idmp-duration")) {
      target.attempt(
          List.of("XCFGSET", key, "IDMP-DURATION", required(stream, "idmp-duration")),
          List.of("IDMP-MAXSIZE", required(stream, "idmp-maxsize")));
    }
    // These come last, since Redis 8 lets no group have read more than its stream has had.
    for (Map<String, Object> group : groups) {
      if (group.containsKey("entries-read")) {
        target.attempt(
            List.of("XGROUP", "SETID", key, required(group, "name")),
            List.of(required(group, "last-delivered-id"), "ENTRIESREAD"),
            required(group, "entries-read"));
      }
    }
    return true;
  }

  private boolean copyGroup(Map<String, Object> group) {
    Object name = required(group, "name");
    target.send("XGROUP", "CREATE", key, name, required(group, "last-delivered-id"));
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
    long idle = (Long) row.get(2);
    boolean released = idle < 0;
    if (!released || !release(group, id, row.get(3))) {
      // Delivered at the dawn of time, a released entry is anyone's to claim.
      target.send(
          List.of("XCLAIM", key, group, row.get(1), 0, id, "TIME", released ? 0 : now - idle),
          List.of("RETRYCOUNT", row.get(3), "FORCE", "JUSTID"));
    }
    return id;
  }

  /** Makes an entry pending for no consumer, and returns false if the target cannot. */
  private boolean release(Object group, String id, Object deliveries) {
    Object[] command = {
      "XNACK", key, group, "FAIL", "IDS", 1, id, "RETRYCOUNT", deliveries, "FORCE"
    };
    if (releases == null) {
      releases = target.attempt(command).isEmpty();
    } else if (releases) {
      target.send(command);
    }
    return releases;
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
