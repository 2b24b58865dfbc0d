package dev.ringway.faults;

import dev.ringway.testing.Await;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.UUID;
import java.util.function.BooleanSupplier;

/** Random puts, gets and deletes on keys that all members share, each noted in a journal. */
final class Workload {
  /** The first half of the keys is in use throughout; the rest is left for the sweep alone. */
  static final int KEYS = 1200;

  private static final Duration LONGEST = Duration.ofHours(2);

  /** A store, or a proxy. */
  interface Target {
    String get(String key);

    void put(String key, String value);

    void delete(String key);
  }

  private Workload() {}

  /** Makes every other key's values long, since short and long ones may move differently. */
  static String padded(String key, String value) {
    return value + " ".repeat(key.hashCode() % 2 == 0 ? 1100 : 0);
  }

  /** Every tenth key is long, and differs from the others only at its end. */
  static String key(int index) {
    return (index % 10 == 9 ? "k".repeat(1100) : "key:") + index;
  }

  /** Works until told to stop, and returns how many operations failed. */
  static int run(Target target, Path journals, long seed, BooleanSupplier stopped) {
    Random random = new Random(seed);
    int failures = 0;
    long start = System.nanoTime();
    try (Journal journal = new Journal(journals)) {
      while (!stopped.getAsBoolean() && System.nanoTime() - start < LONGEST.toNanos()) {
        // A few hot keys make operations on one key overlap.
        String key = key(random.nextInt(random.nextBoolean() ? 12 : KEYS / 2));
        String value = UUID.randomUUID().toString();
        try {
          switch (random.nextInt(6)) {
            case 0 -> journal.write(key, Operation.ABSENT, () -> target.delete(key));
            case 1, 2 -> journal.write(key, value, () -> target.put(key, padded(key, value)));
            default -> journal.read(key, () -> target.get(key));
          }
          Await.pause(Duration.ofMillis(random.nextInt(3)));
        } catch (RuntimeException e) {
          failures++;
          Await.pause(Duration.ofMillis(20));
        }
      }
    }
    return failures;
  }
}
