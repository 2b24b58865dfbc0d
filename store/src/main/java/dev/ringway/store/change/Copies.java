package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Workers;
import dev.ringway.store.spi.CopySource;
import dev.ringway.store.spi.CopyTarget;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The sources and targets of one attempt to copy, worked on with a thread for each source. After
 * any failure it is of no more use, since a report or a write may have been lost.
 */
final class Copies implements SourceCopy.Attempt, AutoCloseable {
  private static final int BATCHES_AT_ONCE = 48;
  private static final long NAP_NANOS = Duration.ofMillis(20).toNanos();
  private static final long CHECK_NANOS = Duration.ofSeconds(1).toNanos();

  private final Member member;
  private final ClusterState start;
  private final Run run;
  private final Placement after;
  private final Map<String, CopyTarget> targets = new ConcurrentHashMap<>();
  private final Queue<SourceCopy> sources = new ConcurrentLinkedQueue<>();
  private final Map<SourceCopy, Long> checkedAt = new ConcurrentHashMap<>();
  private final AtomicLong confirmedAt = new AtomicLong(System.nanoTime());
  private final AtomicLong backlogBytes = new AtomicLong();
  private final Semaphore turns = new Semaphore(BATCHES_AT_ONCE);
  private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();

  Copies(Member member, ClusterState start, Run run) {
    this.member = member;
    this.start = start;
    this.run = run;
    this.after = start.running().target();
  }

  void openTargets(Trade trade) {
    member
        .workers()
        .forEach(
            trade.receivers(),
            node ->
                targets.put(node.name(), member.shards().of(start, node).copyTo(start.epoch())));
  }

  /** Has the sources report changes from now on, and notes in the logs what is copied. */
  void openSources(Trade trade, Map<String, KeyLog> logs) {
    member.workers().forEach(trade.senders(), node -> sources.add(open(node, logs)));
  }

  /** Makes the first copy of every moving key that is not big. */
  void copyListed() {
    together(
        source ->
            source.copyListed(
                run.batchSize(),
                keys -> rest(source, run.reserve(keys)),
                keys -> run.report(Step.MOVE, keys)));
  }

  /** Copies what has changed so far, and returns the most keys that this was for one source. */
  int catchUp() {
    AtomicInteger most = new AtomicInteger();
    together(source -> most.accumulateAndGet(source.catchUp(), Math::max));
    confirm();
    return most.get();
  }

  /** Fences the sources and copies their last changes. Returns false if a big key is among them. */
  boolean makeExact(long epoch) {
    member
        .workers()
        .forEach(
            sources,
            sources.size(),
            source -> {
              source.fence(epoch);
              source.catchUp();
            });
    confirm();
    return bigKeys().isEmpty();
  }

  List<SourceCopy.BigKey> bigKeys() {
    return sources.stream().map(SourceCopy::bigKeys).flatMap(Collection::stream).toList();
  }

  void copyBig(Predicate<SourceCopy.BigKey> chosen) {
    together(source -> source.copyBig(chosen));
  }

  boolean swamped() {
    return backlogBytes.get() > Backlog.BRAKE_BYTES;
  }

  /** Returns the latest state, or throws if these copies are no good under it. */
  ClusterState current() {
    run.checkpoint();
    ClusterState now = run.owned(member.state());
    boolean same =
        now.epoch() == start.epoch()
            || (now.copying()
                && now.unfenced().isEmpty()
                && now.placement().nodes().equals(start.placement().nodes())
                && now.running().target().nodes().equals(after.nodes()));
    if (!same) {
      throw new StoreException("a node got another shard while keys were being copied");
    }
    return now;
  }

  @Override
  public CopyTarget targetOf(byte[] key) {
    return Objects.requireNonNull(targets.get(after.locate(key).name()));
  }

  @Override
  public void checkpoint() {
    RuntimeException first = failure.get();
    if (first != null) {
      throw first;
    }
    current();
  }

  @Override
  public void inTurn(Runnable batch) {
    turns.acquireUninterruptibly();
    try {
      batch.run();
    } finally {
      turns.release();
    }
  }

  @Override
  public void close() {
    sources.forEach(SourceCopy::close);
    targets.values().forEach(CopyTarget::close);
  }

  private SourceCopy open(Node node, Map<String, KeyLog> logs) {
    Predicate<byte[]> moving = Trade.leaving(node, start.placement(), after);
    Backlog backlog = new Backlog(backlogBytes);
    KeyLog log = new KeyLog();
    logs.put(node.name(), log);
    CopySource source =
        member.shards().of(start, node).copyFrom(start.epoch(), moving, backlog::add);
    return new SourceCopy(source, moving, backlog, log, this);
  }

  private void confirm() {
    member.workers().forEach(targets.values(), targets.size(), CopyTarget::confirm);
    confirmedAt.set(System.nanoTime());
  }

  /** Runs a task for each source. Those that are done first go on looking after their backlogs. */
  private void together(Consumer<SourceCopy> task) {
    CountDownLatch working = new CountDownLatch(sources.size());
    member
        .workers()
        .forEach(
            sources,
            sources.size(),
            source -> {
              try {
                task.accept(source);
                working.countDown();
                while (!await(working)) {
                  tend(source);
                }
              } catch (RuntimeException e) {
                failure.compareAndSet(null, e);
                throw Objects.requireNonNull(failure.get());
              } catch (Error e) {
                failure.compareAndSet(null, new StoreException("copying failed: " + e, e));
                throw e;
              }
            });
  }

  private void rest(SourceCopy source, Duration time) {
    long end = System.nanoTime() + time.toNanos();
    tend(source);
    for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
      run.nap(Duration.ofNanos(Math.min(left, NAP_NANOS)));
      tend(source);
    }
  }

  /** Keeps a source's backlog in bounds, and finds out soon if any connection is gone. */
  private void tend(SourceCopy source) {
    do {
      checkpoint();
    } while (backlogBytes.get() > Backlog.RELIEVE_BYTES && source.relieve());
    long now = System.nanoTime();
    if (now - checkedAt.computeIfAbsent(source, first -> now) > CHECK_NANOS) {
      checkedAt.put(source, now);
      source.check();
    }
    long confirmed = confirmedAt.get();
    if (now - confirmed > CHECK_NANOS && confirmedAt.compareAndSet(confirmed, now)) {
      targets.values().forEach(CopyTarget::confirm);
    }
  }

  private static boolean await(CountDownLatch working) {
    try {
      return working.await(NAP_NANOS, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      throw Workers.interrupted(e);
    }
  }
}
