package dev.ringway.faults.moves;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import redis.clients.jedis.Jedis;

/** Clients that raise counters in turn, so that any lost, repeated or failed write shows. */
final class Counters implements AutoCloseable {
  static final int KEYS = 300;

  private final List<Integer> ports;
  private final Load load;

  Counters(List<Integer> ports) {
    this.ports = ports;
    try (Jedis redis = ProxiedCluster.connect(ports.get(0))) {
      for (int i = 0; i < KEYS; i++) {
        redis.set(key(i), "0");
      }
    }
    this.load = new Load(ports, Duration.ofMillis(1), (redis, turn) -> redis.incr(key(turn)));
  }

  /** Waits until every counter has been raised again, and prints the longest wait so far. */
  void report(String occasion) {
    load.awaitTurns(KEYS);
    System.out.printf("Longest wait %s: %d ms%n", occasion, load.longestWait().toMillis());
  }

  void assertExact() {
    load.awaitTurns(KEYS);
    int turns = load.stop();
    try (Jedis redis = ProxiedCluster.connect(ports.get(0))) {
      for (int i = 0; i < KEYS; i++) {
        assertThat(redis.get(key(i))).as(key(i)).isEqualTo("" + (turns - i + KEYS - 1) / KEYS);
      }
    }
  }

  @Override
  public void close() {
    load.close();
  }

  private static String key(int turn) {
    return "counter:" + turn % KEYS;
  }
}
