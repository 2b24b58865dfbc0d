package dev.ringway.store.member;

import dev.ringway.store.StoreException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A member's threads for working on several shards at once. They are daemons, made on demand. */
public final class Workers implements Executor, AutoCloseable {
  private static final int WIDTH = 16;

  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "ringway-worker");
            thread.setDaemon(true);
            return thread;
          });

  /** Sleeps, or throws if the thread is interrupted. */
  public static void pause(Duration time) {
    try {
      TimeUnit.NANOSECONDS.sleep(time.toNanos());
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  /** Keeps the thread's interrupt, and returns what to throw for it. */
  public static StoreException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new StoreException("interrupted", cause);
  }

  /** Runs an action on each item, several at once. */
  public <T> void forEach(Collection<T> items, Consumer<T> action) {
    forEach(items, WIDTH, action);
  }

  /**
   * Runs an action on each item, in this thread and up to {@code width - 1} others. After a failure
   * no new item starts, and the first failure is thrown. Nothing is left running, even on an
   * interrupt, since the caller's view must outlast all that was routed by it.
   */
  public <T> void forEach(Collection<T> items, int width, Consumer<T> action) {
    Queue<T> left = new ConcurrentLinkedQueue<>(items);
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable lane =
        () -> {
          try {
            for (T item = left.poll(); item != null; item = left.poll()) {
              action.accept(item);
            }
          } catch (RuntimeException | Error e) {
            left.clear();
            failure.compareAndSet(null, e);
          }
        };
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int i = 1; i < Math.min(width, items.size()); i++) {
      others.add(CompletableFuture.runAsync(lane, threads));
    }
    lane.run();
    await(CompletableFuture.allOf(others.toArray(CompletableFuture<?>[]::new)));
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
    }
  }

  /**
   * Unlike join, this leaves an interrupt set while it waits, since the other threads look for it.
   */
  private static void await(CompletableFuture<?> work) {
    Thread caller = Thread.currentThread();
    CompletableFuture<?> ended = work.whenComplete((result, failure) -> LockSupport.unpark(caller));
    while (!work.isDone()) {
      LockSupport.park(ended);
    }
  }

  @Override
  public void execute(Runnable task) {
    threads.execute(task);
  }

  @Override
  public void close() {
    threads.shutdown();
  }
}
