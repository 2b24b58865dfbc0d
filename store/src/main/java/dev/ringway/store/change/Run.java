package dev.ringway.store.change;

import dev.ringway.Movement;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Progress;
import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Workers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One call's work on a change: its name, its pace, and what it has to report. Thread-safe. */
final class Run {
  static final String TAKEN_OVER = "another run has taken the change over";

  private static final Logger LOG = LoggerFactory.getLogger(Run.class);
  private static final int MAX_BATCH = 1000;
  private static final int BATCHES_PER_SECOND = 10;
  private static final long NAP_NANOS = Duration.ofMillis(50).toNanos();

  private final String name;
  private final ChangeOptions options;
  private final Thread caller = Thread.currentThread();
  private final List<String> warnings = new ArrayList<>();
  private long moved;
  private long expected = -1;
  private long nextBatchAt = System.nanoTime();
  private @Nullable Movement movement;
  private volatile boolean copies;
  private volatile boolean hasOwned;
  private volatile boolean failed;

  Run(String name, ChangeOptions options) {
    this.name = name;
    this.options = options;
  }

  String name() {
    return name;
  }

  ChangeOptions options() {
    return options;
  }

  /** Returns whether this run is still the one that carries the change out. */
  boolean owns(ClusterState state) {
    return state.change() != null && name.equals(state.running().runner());
  }

  /** Returns the state, or throws if another run has taken the change over. */
  ClusterState owned(ClusterState state) {
    if (!owns(state)) {
      throw new StoreException(TAKEN_OVER);
    }
    hasOwned = true;
    return state;
  }

  boolean hasOwned() {
    return hasOwned;
  }

  /** Returns how a change moves keys, which is costly enough to remember. */
  synchronized Movement movement(ClusterState state) {
    if (movement == null
        || !movement.before().equals(state.placement())
        || !movement.after().equals(state.running().target())) {
      movement = Movement.between(state.placement(), state.running().target());
    }
    return movement;
  }

  Trade trade(ClusterState state) {
    return Trade.of(state, movement(state));
  }

  /** Records whether the check chose copying or pulling. */
  void choose(boolean copying) {
    copies = copying;
  }

  boolean copies() {
    return copies;
  }

  /** Makes the threads of this run stop at their next checkpoint. */
  void fail() {
    failed = true;
  }

  boolean stopping() {
    return failed || caller.isInterrupted();
  }

  /** Throws if the caller was interrupted. */
  void checkpoint() {
    if (caller.isInterrupted()) {
      throw new StoreException("interrupted");
    }
  }

  /** Sleeps, but no longer than this run goes on. */
  void nap(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (long left = time.toNanos(); left > 0 && !stopping(); left = end - System.nanoTime()) {
      Workers.pause(Duration.ofNanos(Math.min(left, NAP_NANOS)));
    }
  }

  int batchSize() {
    long share = options.rate().orElse(Long.MAX_VALUE) / BATCHES_PER_SECOND;
    return (int) Math.max(1, Math.min(MAX_BATCH, share));
  }

  /** Returns how long to wait before moving this many keys. */
  synchronized Duration reserve(int keys) {
    if (options.rate().isEmpty()) {
      return Duration.ZERO;
    }
    long now = System.nanoTime();
    long wait = Math.max(0, nextBatchAt - now) + keys * 1_000_000_000L / options.rate().getAsLong();
    nextBatchAt = now + wait;
    return Duration.ofNanos(wait);
  }

  synchronized void warn(String warning) {
    if (!warnings.contains(warning)) {
      LOG.warn(warning);
      warnings.add(warning);
      options.warnings().accept(warning);
    }
  }

  synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  synchronized boolean counted() {
    return expected >= 0;
  }

  synchronized void expect(long keys) {
    expected = keys;
  }

  /** Forgets the keys of an attempt whose copies are dropped. */
  synchronized void startCounting() {
    moved = 0;
  }

  synchronized void report(Step step, int justMoved) {
    moved += justMoved;
    options.progress().accept(new Progress(step, moved, Math.max(0, expected)));
  }

  /** Returns how many keys moved, or for a dry run how many would. */
  synchronized long keys() {
    return options.dryRun() ? Math.max(0, expected) : moved;
  }
}
