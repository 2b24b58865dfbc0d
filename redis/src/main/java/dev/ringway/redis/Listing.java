package dev.ringway.redis;

import dev.ringway.store.Entry;
import dev.ringway.store.spi.Keys;
import dev.ringway.store.spi.Shard.Cursor;
import dev.ringway.store.spi.Shard.Page;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SCAN, without Ringway's own keys. */
final class Listing {
  private static final int KEYS_PER_PAGE = 1000;
  private static final int ENTRIES_PER_PAGE = 500;
  private static final int PAGE_BYTES = 4 << 20;

  /** A SCAN cursor, the run of the server that it belongs to, and keys listed but not yet read. */
  private record Position(String runId, String scan, List<byte[]> unread) implements Cursor {}

  private Listing() {}

  static Page<byte[]> keys(Link link, @Nullable Cursor cursor) {
    Position next = scan(link, (Position) cursor, KEYS_PER_PAGE);
    return page(next.unread(), next, List.of());
  }

  static Page<Entry> entries(Server server, Link link, @Nullable Cursor cursor) {
    Position at = (Position) cursor;
    if (at == null || at.unread().isEmpty()) {
      at = scan(link, at, ENTRIES_PER_PAGE);
    }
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
            "holds a %s under '%s', but a scan reads only strings: back it up with Redis's own tools"
                .formatted(Link.text(type.get(0)), Keys.display(keys.get(i))));
      }
    }
    return page(entries, at, keys.subList(values.size() / 2, keys.size()));
  }

  private static <T> Page<T> page(List<T> items, Position at, List<byte[]> unread) {
    boolean last = unread.isEmpty() && at.scan().equals("0");
    return new Page<>(items, last ? null : new Position(at.runId(), at.scan(), unread));
  }

  /** A restarted server orders its keys anew, so its listing starts over. */
  private static Position scan(Link link, @Nullable Position at, int count) {
    String from = at != null && at.runId().equals(link.runId) ? at.scan() : "0";
    List<?> reply = Link.list(link.call("SCAN", from, "COUNT", count));
    List<byte[]> keys = new ArrayList<>();
    for (Object key : Link.list(reply.get(1))) {
      if (!Reserved.is((byte[]) key)) {
        keys.add((byte[]) key);
      }
    }
    return new Position(link.runId, Link.text(reply.get(0)), keys);
  }
}
