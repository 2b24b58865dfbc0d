package dev.ringway.applications;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.redisson.Redisson;
import org.redisson.api.RAtomicLong;
import org.redisson.api.RLock;
import org.redisson.api.RedissonClient;
import org.redisson.config.Config;

/**
 * Three clients draw tickets by reading and then writing a counter, which only the lock makes safe.
 */
final class RedissonLock implements Application {
  /** Under the lock's lease of 30 s, after which a waiter wakes even if its message was lost. */
  private static final int PATIENCE_SECONDS = 25;

  private final AtomicLong turns = new AtomicLong();

  @Override
  public void run(String url, Ledger ledger) throws InterruptedException, ExecutionException {
    Callable<Void> contender = () -> drawTickets(url, ledger);
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<Void> done : threads.invokeAll(List.of(contender, contender, contender))) {
        done.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private Void drawTickets(String url, Ledger ledger) throws InterruptedException {
    Config config = new Config();
    config.useSingleServer().setAddress(url);
    RedissonClient client = Redisson.create(config);
    try {
      RLock lock = client.getLock("counter-lock");
      RAtomicLong counter = client.getAtomicLong("counter");
      while (ledger.isOpen()) {
        long start = System.nanoTime();
        lock.lock();
        try {
          assertThat(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start))
              .as("seconds waited for the lock")
              .isLessThan(PATIENCE_SECONDS);
          long ticket = counter.get();
          counter.set(ticket + 1);
          ledger.sent("ticket " + turns.getAndIncrement());
          ledger.got("ticket " + ticket);
        } finally {
          lock.unlock();
        }
        Thread.sleep(2);
      }
      return null;
    } finally {
      client.shutdown();
    }
  }
}
