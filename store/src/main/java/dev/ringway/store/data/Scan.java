package dev.ringway.store.data;

import dev.ringway.store.Entry;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Phase;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.Shard.Cursor;
import dev.ringway.store.spi.Shard.Page;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lists all entries, a page at a time. Each page is one operation in one view, so a slow reader
 * never holds up a change.
 */
public abstract sealed class Scan implements Iterator<Entry> permits OrderedScan, RepeatingScan {
  /** Reads one page of a shard. */
  public interface PageReader {
    Page<Entry> read(Shard shard, long epoch, @Nullable Cursor cursor);
  }

  private final Member member;
  private Iterator<Entry> page = Collections.emptyIterator();

  Scan(Member member) {
    this.member = member;
  }

  /** Returns the entries, by the best method that the shards allow. */
  public static Stream<Entry> of(Member member, PageReader reader) {
    boolean ordered = member.inView(view -> view.shard(0).ordered());
    Scan scan = ordered ? new OrderedScan(member, reader) : new RepeatingScan(member, reader);
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(scan, Spliterator.ORDERED), false);
  }

  /** Returns whether the last page has been read. */
  abstract boolean done();

  /** Reads the next page, which may be empty. If it throws, it can be called again. */
  abstract List<Entry> read(View view);

  @Override
  public final boolean hasNext() {
    while (!page.hasNext() && !done()) {
      page = member.inView(this::readUnlessSwitching).iterator();
    }
    return page.hasNext();
  }

  @Override
  public final Entry next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return page.next();
  }

  /** During a switch the old owners' values may be out of date at any moment. */
  private List<Entry> readUnlessSwitching(View view) {
    if (view.state().at(Phase.SWITCH)) {
      member.awaitRelease(view);
      return List.of();
    }
    return read(view);
  }
}
