package dev.ringway.store.change;

import dev.ringway.store.spi.Copy;
import dev.ringway.store.spi.CopySource;
import dev.ringway.store.spi.CopyTarget;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.text.KeyText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/**
 * Keeps the copies of one source's moving keys up to date. One thread uses it at a time.
 *
 * <p>A key leaves the backlog before it is read, and any later change puts it back. So once the
 * source is fenced, has passed its barrier and has neither backlog nor big keys, the copies are
 * exact.
 */
final class SourceCopy implements AutoCloseable {
  private static final int BATCH = 1000;

  /** What all sources of an attempt have in common. */
  interface Attempt {
    CopyTarget targetOf(byte[] key);

    /** Throws if the attempt is to stop. */
    void checkpoint();

    /** Runs work that holds a batch in memory, of which only so many may at once. */
    void inTurn(Runnable batch);
  }

  /** A big key that waits to be copied, and how often that has been tried. */
  record BigKey(String name, int tries) {}

  private final CopySource source;
  private final Predicate<byte[]> moving;
  private final Backlog backlog;
  private final Attempt attempt;
  private final KeyLog log;
  private final Set<String> big = new LinkedHashSet<>();
  private final Map<String, Integer> tries = new HashMap<>();

  SourceCopy(
      CopySource source, Predicate<byte[]> moving, Backlog backlog, KeyLog log, Attempt attempt) {
    this.source = source;
    this.moving = moving;
    this.backlog = backlog;
    this.log = log;
    this.attempt = attempt;
  }

  /**
   * Lists the source, and copies its moving keys but for the big ones.
   *
   * @param before told how many keys are next, and may take its time
   * @param after told how many of them there were
   */
  void copyListed(int batchSize, IntConsumer before, IntConsumer after) {
    Shard.Cursor cursor = null;
    do {
      attempt.checkpoint();
      Shard.Page<byte[]> page = source.keys(cursor);
      List<byte[]> keys = new ArrayList<>(page.items());
      keys.removeIf(moving.negate());
      for (int from = 0; from < keys.size(); from += batchSize) {
        List<byte[]> batch = keys.subList(from, Math.min(keys.size(), from + batchSize));
        before.accept(batch.size());
        after.accept(copy(batch, true));
      }
      cursor = page.next();
    } while (cursor != null);
  }

  /** Copies the oldest part of the backlog, and returns whether there was any. */
  boolean relieve() {
    int waiting = backlog.size();
    copy(backlog.take(BATCH), false);
    return waiting > 0;
  }

  /** Copies all keys that have changed before this call, but for big ones, and returns how many. */
  int catchUp() {
    source.barrier();
    int waiting = backlog.size();
    for (int left = waiting; left > 0; left -= BATCH) {
      attempt.checkpoint();
      copy(backlog.take(Math.min(left, BATCH)), false);
    }
    return waiting;
  }

  void fence(long epoch) {
    source.fence(epoch);
  }

  void check() {
    source.check();
  }

  List<BigKey> bigKeys() {
    return big.stream().map(name -> new BigKey(name, tries.getOrDefault(name, 0))).toList();
  }

  /** Tries once to copy each of the chosen big keys. One that changes meanwhile comes up again. */
  void copyBig(Predicate<BigKey> chosen) {
    source.barrier();
    for (BigKey waiting : bigKeys().stream().filter(chosen).toList()) {
      String name = waiting.name();
      byte[] key = KeyText.key(name);
      big.remove(name);
      tries.merge(name, 1, Integer::sum);
      backlog.remove(name);
      source.copyInPieces(
          key,
          attempt.targetOf(key),
          () -> {
            attempt.checkpoint();
            return !backlog.contains(name);
          });
    }
  }

  @Override
  public void close() {
    source.close();
  }

  /** Returns how many of the keys exist. */
  private int copy(List<byte[]> keys, boolean listed) {
    if (keys.isEmpty()) {
      return 0;
    }
    List<byte[]> present = new ArrayList<>(keys.size());
    List<byte[]> refused = new ArrayList<>();
    attempt.inTurn(() -> source.read(keys, listed, copies -> store(copies, present, refused)));
    refused.forEach(key -> source.copyInPieces(key, attempt.targetOf(key), () -> true));
    log.add(present, !listed);
    return present.size();
  }

  private void store(List<Copy> copies, List<byte[]> present, List<byte[]> refused) {
    Map<CopyTarget, List<Copy>> byTarget = new HashMap<>();
    for (Copy copy : copies) {
      if (copy.form() != Copy.Form.ABSENT) {
        present.add(copy.key());
      }
      if (copy.form() == Copy.Form.BIG) {
        big.add(KeyText.name(copy.key()));
        continue;
      }
      if (!big.isEmpty()) {
        big.remove(KeyText.name(copy.key()));
      }
      byTarget.computeIfAbsent(attempt.targetOf(copy.key()), target -> new ArrayList<>()).add(copy);
    }
    byTarget.forEach((target, some) -> refused.addAll(target.write(some)));
  }
}
