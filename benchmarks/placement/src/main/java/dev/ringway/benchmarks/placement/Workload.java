package dev.ringway.benchmarks.placement;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ringway.Node;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The nodes and keys that every benchmark uses. */
final class Workload {
  static final int KEYS = 1 << 16;

  /** Keys per call of a benchmark method, which goes on where the previous call stopped. */
  static final int STRIDE = 1 << 10;

  private Workload() {}

  /** Returns nodes named like servers, as some peers require. Nothing connects to them. */
  static List<Node> nodes(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Node.of("192.0.2." + (1 + i % 250) + ":" + (11_211 + i / 250)))
        .toList();
  }

  /** Returns distinct ASCII keys: of 20 bytes, or if mixed of 4 to 100, evenly and unordered. */
  static byte[][] bytes(boolean mixed) {
    SplittableRandom random = new SplittableRandom(1);
    byte[][] keys = new byte[KEYS][];
    for (int i = 0; i < KEYS; i++) {
      byte[] key = new byte[mixed ? random.nextInt(4, 101) : 20];
      for (int at = 0; at < key.length; at++) {
        // The first four characters count the keys.
        key[at] = (byte) ('a' + (at < 4 ? (i >>> (4 * at)) & 15 : random.nextInt(26)));
      }
      keys[i] = key;
    }
    return settled(keys);
  }

  static String[] text(boolean mixed) {
    return settled(
        Arrays.stream(bytes(mixed)).map(key -> new String(key, US_ASCII)).toArray(String[]::new));
  }

  /** Moves the keys to the old generation, in order, so that they lie alike for every subject. */
  private static <T> T settled(T keys) {
    ManagementFactory.getMemoryMXBean().gc();
    return keys;
  }

  /** Returns where the stride after this one starts. */
  static int next(int start) {
    return (start + STRIDE) % KEYS;
  }
}
