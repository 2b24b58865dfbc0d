package dev.ringway.store.change;

import dev.ringway.store.StoreException;
import dev.ringway.store.text.KeyText;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One source's keys that have changed since they were last read, oldest first. All backlogs of an
 * attempt share one bound on their memory. Thread-safe.
 */
final class Backlog {
  /** Below this, copying a key again waits for the end, since it may well change again. */
  static final long RELIEVE_BYTES = 32 << 20;

  /** Above this, members are asked to hold their writes to moving keys. */
  static final long BRAKE_BYTES = 48 << 20;

  private static final long MAX_BYTES = 96 << 20;
  private static final int BOOKKEEPING_BYTES = 96;

  private final AtomicLong sharedBytes;
  private final Set<String> keys = new LinkedHashSet<>();
  private boolean overflowed;

  Backlog(AtomicLong sharedBytes) {
    this.sharedBytes = sharedBytes;
  }

  synchronized void add(byte[] key) {
    overflowed |= sharedBytes.get() > MAX_BYTES;
    if (!overflowed && keys.add(KeyText.name(key))) {
      sharedBytes.addAndGet(key.length + BOOKKEEPING_BYTES);
    }
  }

  synchronized boolean contains(String name) {
    return keys.contains(name);
  }

  synchronized void remove(String name) {
    if (keys.remove(name)) {
      sharedBytes.addAndGet(-name.length() - BOOKKEEPING_BYTES);
    }
  }

  /** Returns how many keys wait, or throws if any has been turned away. */
  synchronized int size() {
    if (overflowed) {
      throw new StoreException(
          "keys change faster than they can be copied: does something write to a shard directly?");
    }
    return keys.size();
  }

  /** Removes and returns the oldest keys. */
  synchronized List<byte[]> take(int most) {
    List<byte[]> taken = new ArrayList<>();
    for (Iterator<String> oldest = keys.iterator(); oldest.hasNext() && taken.size() < most; ) {
      byte[] key = KeyText.key(oldest.next());
      oldest.remove();
      sharedBytes.addAndGet(-key.length - BOOKKEEPING_BYTES);
      taken.add(key);
    }
    return taken;
  }
}
