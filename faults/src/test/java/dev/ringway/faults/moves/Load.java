package dev.ringway.faults.moves;

import dev.ringway.testing.Await;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import redis.clients.jedis.Jedis;

/** A client on each proxy that repeats some work, and must never get an error. */
final class Load implements AutoCloseable {
  private static final Duration LONGEST = Duration.ofMinutes(20);

  /** One turn of a client. The clients share one sequence of turns, from 0. */
  interface Work {
    void turn(Jedis redis, int turn);
  }

  private final List<CompletableFuture<?>> clients = new ArrayList<>();
  private final AtomicLong turns = new AtomicLong();
  private final AtomicLong longestNanos = new AtomicLong();
  private volatile boolean stopped;

  /** Returns when the work has had a few turns, so that no wait for a cold start is counted. */
  Load(List<Integer> ports, Duration pause, Work work) {
    for (int port : ports) {
      clients.add(
          CompletableFuture.runAsync(
              () -> repeat(port, pause, work), task -> new Thread(task).start()));
    }
    awaitTurns(20);
    longestNanos.set(0);
  }

  /** Waits until the work has had this many more turns. */
  void awaitTurns(int count) {
    long goal = turns.get() + count;
    Await.until(
        "the clients have had their turns",
        () -> turns.get() >= goal || clients.stream().anyMatch(CompletableFuture::isDone));
    clients.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
  }

  /** Returns the longest turn since this was last asked. */
  Duration longestWait() {
    return Duration.ofNanos(longestNanos.getAndSet(0));
  }

  /** Stops the clients, and returns how many turns they had; throws if any failed. */
  int stop() {
    stopped = true;
    clients.forEach(CompletableFuture::join);
    return (int) turns.get();
  }

  @Override
  public void close() {
    stopped = true;
    clients.forEach(client -> client.exceptionally(failure -> null).join());
  }

  private void repeat(int port, Duration pause, Work work) {
    long begun = System.nanoTime();
    try (Jedis redis = ProxiedCluster.connect(port)) {
      while (!stopped && System.nanoTime() - begun < LONGEST.toNanos()) {
        long start = System.nanoTime();
        work.turn(redis, (int) turns.getAndIncrement());
        longestNanos.accumulateAndGet(System.nanoTime() - start, Math::max);
        Await.pause(pause);
      }
    }
  }
}
