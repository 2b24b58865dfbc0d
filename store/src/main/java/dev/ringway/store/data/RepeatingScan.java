package dev.ringway.store.data;

import dev.ringway.store.Entry;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.NodeListing;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.Shard.Cursor;
import dev.ringway.store.spi.Shard.Page;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists shards that have no key order, one after another. Their cursors mean nothing under another
 * placement, so the scan starts over when the epoch changes: it repeats keys rather than miss one.
 */
final class RepeatingScan extends Scan {
  private final PageReader reader;

  private final Deque<NodeListing> visits = new ArrayDeque<>();
  private long epoch = -1;
  private @Nullable Cursor cursor;

  RepeatingScan(Member member, PageReader reader) {
    super(member);
    this.reader = reader;
  }

  @Override
  boolean done() {
    return epoch >= 0 && visits.isEmpty();
  }

  @Override
  List<Entry> read(View view) {
    if (view.epoch() != epoch) {
      epoch = view.epoch();
      cursor = null;
      visits.clear();
      visits.addAll(NodeListing.all(view.state()));
    }
    NodeListing visit = visits.element();
    Page<Entry> page = reader.read(view.shard(visit.node()), epoch, cursor);
    cursor = page.next();
    if (cursor == null) {
      visits.remove();
    }
    return page.items().stream().filter(e -> visit.expects(e.key())).toList();
  }
}
