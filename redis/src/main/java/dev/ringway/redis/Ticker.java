package dev.ringway.redis;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a brief task again and again on the JVM's shared timer, and lends it daemon threads for
 * whatever may block. Thread-safe.
 */
final class Ticker implements Executor, AutoCloseable {
  private final Executor later;
  private final Runnable task;
  private final AtomicBoolean started = new AtomicBoolean();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "ringway-redis");
            thread.setDaemon(true);
            return thread;
          });

  Ticker(Duration interval, Runnable task) {
    this.later =
        CompletableFuture.delayedExecutor(
            Math.max(1, interval.toMillis()), TimeUnit.MILLISECONDS, Runnable::run);
    this.task = task;
  }

  /** Runs the task now and from now on, unless that has begun already. */
  void start() {
    if (!started.get() && !started.getAndSet(true)) {
      tick();
    }
  }

  boolean closed() {
    return threads.isShutdown();
  }

  @Override
  public void execute(Runnable work) {
    try {
      threads.execute(work);
    } catch (RejectedExecutionException e) {
      // It has been closed, so nobody wants the result.
    }
  }

  @Override
  public void close() {
    threads.shutdown();
  }

  private void tick() {
    if (!closed()) {
      task.run();
      later.execute(this::tick);
    }
  }
}
