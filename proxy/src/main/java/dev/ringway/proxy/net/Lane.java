package dev.ringway.proxy.net;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.store.StoreException;
import io.netty.channel.EventLoop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One thread's share of the proxy: its clients, its connections to shards, and its memory. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Lane implements Executor {
  static final int READ_BYTES = 64 << 10;
  private static final int MAX_UNFLUSHED_BYTES = 8 << 20;
  private static final int MAX_LINGERING_BYTES = 1 << 20;
  private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final long TICK_MILLIS = 50;
  private static final long GRACE_SECONDS = 5;
  private static final int TICKS_PER_PATROL = 20;

  private final EventLoop loop;
  private final Transport transport;
  private final Meters meters;
  private final Executor workers;
  private final long maxHeldBytes;
  private final int maxValueBytes;

  // Input is framed here, so that a connection needs memory only for what is left over.
  private final byte[] requestScratch = new byte[READ_BYTES];
  private final byte[] replyScratch = new byte[READ_BYTES];

  private final Set<ClientConnection> clients = new HashSet<>();
  private final List<LongConsumer> tickers = new ArrayList<>();
  private final Queue<Runnable> deferred = new ArrayDeque<>();
  private final List<Runnable> lingering = new ArrayList<>();
  private final Runnable runDeferred = this::runDeferred;

  private boolean deferring;
  private long heldBytes;
  private long reportedBytes;
  private long unflushedBytes;
  private int lingeringBytes;
  private long ticks;

  Lane(
      EventLoop loop,
      Transport transport,
      Meters meters,
      Executor workers,
      long maxHeldBytes,
      int maxValueBytes) {
    this.maxValueBytes = maxValueBytes;
    this.loop = loop;
    this.transport = transport;
    this.meters = meters;
    this.workers = workers;
    this.maxHeldBytes = maxHeldBytes;
  }

  public Transport transport() {
    return transport;
  }

  public Meters meters() {
    return meters;
  }

  /** Returns how large a request or a reply may be. */
  public int maxValueBytes() {
    return maxValueBytes;
  }

  /** Runs a task on this lane. Unlike the other methods, any thread may call it. */
  @Override
  public void execute(Runnable task) {
    loop.execute(task);
  }

  /** Runs a task after this round of reads, so that many requests can share one write. */
  public void defer(Runnable task) {
    deferred.add(task);
    if (!deferring) {
      deferring = true;
      loop.execute(runDeferred);
    }
  }

  /** Returns whether this round has written its fill, so that what can wait should. */
  public boolean crowded() {
    return unflushedBytes > MAX_UNFLUSHED_BYTES;
  }

  /** Runs a task once this round's writes have had their chance to leave. */
  public void nextRound(Runnable task) {
    // Unlike other tasks, a timer that a task sets is not run until sockets have been served.
    defer(() -> after(0, task));
  }

  /** Runs a task later, unless the result is cancelled first. */
  public Future<?> after(long nanos, Runnable task) {
    return loop.schedule(task, nanos, TimeUnit.NANOSECONDS);
  }

  /** Tells the time, in nanoseconds, twenty times a second. Call it before the lane starts. */
  public void everyTick(LongConsumer ticker) {
    tickers.add(ticker);
  }

  /** Runs blocking work elsewhere, and then hands its result or its failure back to this thread. */
  public <T> void offload(Supplier<T> work, BiConsumer<@Nullable T, @Nullable String> then) {
    CompletableFuture.supplyAsync(work, workers)
        .whenCompleteAsync(
            (result, failure) -> then.accept(result, failure == null ? null : describe(failure)),
            loop);
  }

  EventLoop loop() {
    return loop;
  }

  byte[] requestScratch() {
    return requestScratch;
  }

  byte[] replyScratch() {
    return replyScratch;
  }

  void start() {
    loop.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  void add(ClientConnection client) {
    clients.add(client);
    meters.add(Meter.CLIENTS, 1);
  }

  void remove(ClientConnection client) {
    if (clients.remove(client)) {
      meters.add(Meter.CLIENTS, -1);
    }
  }

  /**
   * Lets each client go when it is idle, and after a while takes no more input from those that
   * never are. The result completes when all have left.
   */
  CompletableFuture<Boolean> drain() {
    CompletableFuture<Boolean> drained = new CompletableFuture<>();
    loop.scheduleWithFixedDelay(
        () -> {
          List.copyOf(clients).forEach(ClientConnection::finishIfIdle);
          if (clients.isEmpty()) {
            drained.complete(true);
          }
        },
        0,
        TICK_MILLIS,
        TimeUnit.MILLISECONDS);
    loop.schedule(
        () -> List.copyOf(clients).forEach(ClientConnection::finish),
        GRACE_SECONDS,
        TimeUnit.SECONDS);
    return drained;
  }

  /** Counts memory held for clients, and makes room if there is too much. */
  void hold(long bytes) {
    heldBytes += bytes;
    while (bytes > 0 && heldBytes > maxHeldBytes) {
      Collections.max(clients, Comparator.comparingLong(ClientConnection::heldBytes))
          .evict("it held the most when the buffers were full");
    }
  }

  /**
   * Has a write done in a moment, so that more can join it, unless too much memory is waiting so.
   * All share one timer, which is far cheaper than one each.
   */
  boolean linger(int bytes, Runnable write) {
    if (lingeringBytes + bytes > MAX_LINGERING_BYTES) {
      return false;
    }
    if (lingering.isEmpty()) {
      after(LINGER_NANOS, this::stopLingering);
    }
    lingering.add(write);
    lingeringBytes += bytes;
    return true;
  }

  /** Counts memory that waits for the end of this round to be written. */
  void fill(int unflushed) {
    unflushedBytes += unflushed;
  }

  private static String describe(Throwable wrapped) {
    Throwable failure = wrapped.getCause() == null ? wrapped : wrapped.getCause();
    return failure instanceof StoreException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }

  private void runDeferred() {
    try {
      for (Runnable task = deferred.poll(); task != null; task = deferred.poll()) {
        task.run();
      }
    } finally {
      unflushedBytes = 0;
      deferring = !deferred.isEmpty();
      if (deferring) {
        loop.execute(runDeferred);
      }
    }
  }

  private void stopLingering() {
    lingering.forEach(this::defer);
    lingering.clear();
    lingeringBytes = 0;
  }

  private void tick() {
    long now = System.nanoTime();
    // Deferred, since a periodic task that throws is never run again.
    tickers.forEach(ticker -> defer(() -> ticker.accept(now)));
    if (++ticks % TICKS_PER_PATROL == 0) {
      List.copyOf(clients).forEach(client -> client.patrol(now));
    }
    meters.add(Meter.BUFFERED_BYTES, heldBytes - reportedBytes);
    reportedBytes = heldBytes;
  }
}
