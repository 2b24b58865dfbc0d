package dev.ringway.store.data;

import dev.ringway.store.Entry;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.NodeListing;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.Shard.After;
import dev.ringway.store.spi.Shard.Page;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Merges shards that list in key order. The cursor is a key, which means the same under any
 * placement, so each key comes exactly once whatever moves.
 */
final class OrderedScan extends Scan {
  private final PageReader reader;
  private @Nullable After cursor;
  private boolean done;

  OrderedScan(Member member, PageReader reader) {
    super(member);
    this.reader = reader;
  }

  @Override
  boolean done() {
    return done;
  }

  @Override
  List<Entry> read(View view) {

    NavigableMap<byte[], Entry> merged = new TreeMap<>(Arrays::compareUnsigned);
    After end = null;
    for (NodeListing visit : NodeListing.all(view.state())) {
      Page<Entry> page = reader.read(view.shard(visit.node()), view.epoch(), cursor);
      for (Entry entry : page.items()) {
        if (visit.expects(entry.key())) {
          merged.put(entry.key(), entry);
        }
      }
      if (page.next() instanceof After next
          && (end == null || Arrays.compareUnsigned(next.key(), end.key()) < 0)) {
        end = next;
      }
      if (end != null) {
        merged.tailMap(end.key(), false).clear();
      }
    }
    cursor = end;
    done = end == null;
    return new ArrayList<>(merged.values());
  }
}
