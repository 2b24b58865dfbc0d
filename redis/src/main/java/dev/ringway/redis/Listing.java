package dev.ringway.redis;

import dev.ringway.store.Entry;
import dev.ringway.store.spi.Shard.Cursor;
import dev.ringway.store.spi.Shard.Page;
import dev.ringway.store.text.KeyText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SCAN, without Ringway's own keys. */
final class Listing {
  private static final int KEYS_PER_PAGE = 1000;
  private static final int ENTRIES_PER_PAGE = 500;
  private static final int PAGE_BYTES = 4 << 20;

  /**
   * Where a listing stands.
   *
   * @param runId the run of the server that the cursor belongs to
   * @param start the count to check the listing against
   * @param unread keys listed but not yet read
   */
  private record Position(String runId, Census start, String scan, long listed, List<byte[]> unread)
      implements Cursor {}

  private Listing() {}

  static Page<byte[]> keys(Server server, Link link, @Nullable Cursor cursor) {
    Position next = scan(server, link, (Position) cursor, KEYS_PER_PAGE);
    return page(next.unread(), next, List.of());
  }

  static Page<Entry> entries(Server server, Link link, @Nullable Cursor cursor) {
    Position at = withUnread(server, link, (Position) cursor);
    List<byte[]> keys = at.unread();
    List<?> values = Link.list(Script.READ.run(link, keys, "GET", PAGE_BYTES));
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < values.size() / 2; i++) {
      long expiry = (Long) values.get(2 * i + 1);
      if (values.get(2 * i) instanceof byte[] value) {
        Entry entry = Entry.of(keys.get(i), value);
        entries.add(expiry < 0 ? entry : entry.expiringAt(Instant.ofEpochMilli(expiry)));
      } else if (values.get(2 * i) instanceof List<?> type) {
        throw server.context.failure(
            "holds a %s under '%s', but a scan reads only strings: use export for a backup"
                .formatted(Link.text(type.get(0)), KeyText.of(keys.get(i))));
      }
    }
    return page(entries, at, keys.subList(values.size() / 2, keys.size()));
  }

  static Page<Entry> export(Server server, Link link, @Nullable Cursor cursor) {
    Position at = withUnread(server, link, (Position) cursor);
    List<byte[]> keys = at.unread();
    List<?> found = Link.list(Script.CONTENTS.run(link, keys, PAGE_BYTES));
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < found.size(); i++) {
      entries.addAll(KeyExport.entries(server.context, keys.get(i), Link.list(found.get(i))));
    }
    return page(entries, at, keys.subList(found.size(), keys.size()));
  }

  private static Position withUnread(Server server, Link link, @Nullable Position at) {
    return at == null || at.unread().isEmpty() ? scan(server, link, at, ENTRIES_PER_PAGE) : at;
  }

  private static <T> Page<T> page(List<T> items, Position at, List<byte[]> unread) {
    boolean last = unread.isEmpty() && at.scan().equals("0");
    return new Page<>(
        items, last ? null : new Position(at.runId(), at.start(), at.scan(), at.listed(), unread));
  }

  /** A restarted server orders its keys anew, so its listing starts over. */
  private static Position scan(Server server, Link link, @Nullable Position earlier, int count) {
    Position at =
        earlier != null && earlier.runId().equals(link.runId())
            ? earlier
            : new Position(link.runId(), Census.of(link), "0", 0, List.of());
    Incoming reply = link.stream("SCAN", at.scan(), "COUNT", count);
    reply.length();
    String next = Link.text(reply.string());
    int found = reply.length();
    List<byte[]> keys = new ArrayList<>(found);
    for (int i = 0; i < found; i++) {
      byte[] key = reply.string();
      if (!Reserved.is(key)) {
        keys.add(key);
      }
    }
    long listed = at.listed() + found;
    if (next.equals("0") && listed < at.start().keys()) {
      requireWhole(server, listed, at.start().keysUntil(Census.of(link)));
    }
    return new Position(at.runId(), at.start(), next, listed, keys);
  }

  private static void requireWhole(Server server, long listed, long atLeast) {
    if (listed < atLeast) {
      throw server.context.failure(
          "listed %d keys, although it held at least %d throughout".formatted(listed, atLeast));
    }
  }
}
