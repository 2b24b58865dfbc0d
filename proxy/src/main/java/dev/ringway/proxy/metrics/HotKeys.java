package dev.ringway.proxy.metrics;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The keys that are used most, by the Space-Saving method: a fixed number of counters, of which the
 * smallest is handed to a key that has none. A key with more than one in {@value #COUNTERS} of the
 * samples always has one. Counts fade, so the list shows about the last quarter of a minute.
 * Thread-safe.
 */
public final class HotKeys {
  /** Longer keys are known by their start. */
  public static final int MAX_KEY_BYTES = 512;

  private static final int COUNTERS = 256;
  private static final double FADE_NANOS = 10e9;

  /**
   * One key, with one character for each byte.
   *
   * @param perSecond its uses, at least
   * @param share its part of all uses of keys, from 0 to 1
   */
  public record Entry(String key, String node, double perSecond, double share) {}

  private static final class Counter {
    private String key = "";
    private String node = "";
    private double count;

    /** What it had when it was handed over, and so belongs to other keys. */
    private double inherited;
  }

  private final Counter[] counters =
      Stream.generate(Counter::new).limit(COUNTERS).toArray(Counter[]::new);
  private final Map<String, Counter> byKey = new HashMap<>();
  private double total;

  /** The time that the counts stand for, faded as they are. */
  private double nanos;

  private long fadedAt = System.nanoTime();

  /** Takes a sample, which stands for so many uses. */
  public synchronized void add(String key, String node, int uses) {
    Counter counter = byKey.get(key);
    if (counter == null) {
      counter = counters[0];
      for (Counter other : counters) {
        counter = other.count < counter.count ? other : counter;
      }
      byKey.remove(counter.key, counter);
      byKey.put(key, counter);
      counter.key = key;
      counter.inherited = counter.count;
    }
    counter.node = node;
    counter.count += uses;
    total += uses;
  }

  /** Lets the counts fade up to now. Call it often. */
  public synchronized void fade() {
    long now = System.nanoTime();
    double kept = Math.exp(-(now - fadedAt) / FADE_NANOS);
    for (Counter counter : counters) {
      counter.count *= kept;
      counter.inherited *= kept;
    }
    total *= kept;
    nanos = nanos * kept + FADE_NANOS * (1 - kept);
    fadedAt = now;
  }

  /** Returns the hottest first. */
  public synchronized List<Entry> top(long count) {
    fade();
    return byKey.values().stream()
        .filter(counter -> counter.count - counter.inherited >= 0.5)
        .map(
            counter -> {
              double uses = counter.count - counter.inherited;
              return new Entry(counter.key, counter.node, uses * 1e9 / nanos, uses / total);
            })
        .sorted(Comparator.comparingDouble(Entry::share).reversed())
        .limit(count)
        .toList();
  }
}
