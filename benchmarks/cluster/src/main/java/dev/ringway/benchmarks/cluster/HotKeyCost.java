package dev.ringway.benchmarks.cluster;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ringway.Node;
import dev.ringway.proxy.metrics.HotKeys;
import dev.ringway.proxy.route.KeySampler;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Times the counting of hot keys by itself, since it is far less than two turns of a proxy differ.
 * The keys are those of {@code redis-benchmark -r 100000}, so nearly every sample evicts a counter.
 */
final class HotKeyCost {
  private static final int TICKS_A_SECOND = 20;
  private static final int TICKS = 400;
  private static final List<Node> NODES = List.of(Node.of("a"));

  private final byte[][] keys =
      new SplittableRandom(1)
          .ints(1 << 16, 0, 100_000)
          .mapToObj(number -> "key:%012d".formatted(number).getBytes(US_ASCII))
          .toArray(byte[][]::new);
  private final KeySampler sampler = new KeySampler(new HotKeys());
  private int next;

  /** Returns the microseconds that it adds to each request, at so many requests a second. */
  double micros(double rate) {
    int perTick = (int) (rate / TICKS_A_SECOND);
    List<Double> seconds =
        Stream.generate(() -> Bench.seconds(() -> run(perTick))).limit(9).toList();
    return Bench.median(seconds) * 1e6 / TICKS / perTick;
  }

  private void run(int perTick) {
    for (int tick = 0; tick < TICKS; tick++) {
      for (int i = 0; i < perTick; i++) {
        byte[] key = keys[next++ & (keys.length - 1)];
        sampler.offer(NODES, key, 0, key.length, 0);
      }
      sampler.tick();
    }
  }
}
