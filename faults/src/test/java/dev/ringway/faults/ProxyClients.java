package dev.ringway.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Await;
import dev.ringway.testing.ServerProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Transaction;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Two proxy processes, and clients that run the workload and count through both. A plain counter
 * must lie between its acknowledged and its attempted increments. A second is raised in one
 * transaction with a note of who raised it, so it must be exact even where outcomes are unknown.
 */
final class ProxyClients implements AutoCloseable {
  static final int COUNTERS = 40;

  private final List<Integer> ports = List.of(ServerProcess.freePort(), ServerProcess.freePort());
  private final List<CompletableFuture<?>> threads = new ArrayList<>();
  private final AtomicLongArray attempted = new AtomicLongArray(COUNTERS);
  private final AtomicLongArray acknowledged = new AtomicLongArray(COUNTERS);
  private final Set<String> notes = ConcurrentHashMap.newKeySet();
  final AtomicInteger failures = new AtomicInteger();
  private volatile boolean stopped;

  /** A connection that is made anew after a failure, and never repeats a command. */
  private final class Connection implements Workload.Target {
    private final int port;
    private Jedis jedis;

    Connection(int port) {
      this.port = port;
    }

    <T> T call(Function<Jedis, T> command) {
      try {
        jedis = jedis != null ? jedis : new Jedis("127.0.0.1", port, 30_000);
        return command.apply(jedis);
      } catch (JedisException e) {
        failures.incrementAndGet();
        if (jedis != null) {
          jedis.getConnection().setBroken();
          jedis.close();
        }
        jedis = null;
        throw e;
      }
    }

    @Override
    public String get(String key) {
      return call(redis -> redis.get(key));
    }

    @Override
    public void put(String key, String value) {
      call(redis -> redis.set(key, value));
    }

    @Override
    public void delete(String key) {
      call(redis -> redis.del(key));
    }
  }

  ProxyClients(Rig rig, Path journals) {
    for (int port : ports) {
      rig.addMember(location -> Child.role("proxy", location, port, Timing.BRISK));
      long seed = rig.random.nextLong();
      start(() -> Workload.run(new Connection(port), journals, seed, () -> stopped));
      start(() -> count(new Connection(port), new Random(seed)));
    }
  }

  static String counter(int index) {
    return "{counter:" + index + "}";
  }

  /** Stops the clients, checks the counters, and returns how many increments were acknowledged. */
  long assertCountersAddUp() {
    close();
    Connection connection = new Connection(ports.get(0));
    Set<String> stored = ConcurrentHashMap.newKeySet();
    long total = 0;
    for (int i = 0; i < COUNTERS; i++) {
      String counter = counter(i);
      List<String> noted = connection.call(redis -> redis.get(counter + "notes")).lines().toList();
      long plain = connection.call(redis -> redis.incrBy(counter, 0));
      long exact = connection.call(redis -> redis.incrBy(counter + "exact", 0));
      assertThat(plain).isBetween(acknowledged.get(i), attempted.get(i));
      assertThat(noted).doesNotHaveDuplicates().hasSize((int) exact);
      stored.addAll(noted);
      total += acknowledged.get(i);
    }
    assertThat(stored.containsAll(notes)).as("every acknowledged transaction is there").isTrue();
    return total + notes.size();
  }

  @Override
  public void close() {
    stopped = true;
    threads.forEach(CompletableFuture::join);
  }

  private void count(Connection connection, Random random) {
    for (int left = 10_000_000; left > 0 && !stopped; left--) {
      int index = random.nextInt(COUNTERS);
      String counter = counter(index);
      String note = UUID.randomUUID().toString();
      try {
        attempted.incrementAndGet(index);
        connection.call(redis -> redis.incr(counter));
        acknowledged.incrementAndGet(index);
        connection.call(
            redis -> {
              Transaction transaction = redis.multi();
              transaction.incr(counter + "exact");
              transaction.append(counter + "notes", note + "\n");
              return transaction.exec();
            });
        notes.add(note);
      } catch (JedisException e) {
        Await.pause(Duration.ofMillis(20));
      }
    }
  }

  private void start(Runnable loop) {
    threads.add(CompletableFuture.runAsync(loop, task -> new Thread(task).start()));
  }
}
