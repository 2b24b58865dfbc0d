package dev.ringway.benchmarks.placement;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Node;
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
  static String[] text(boolean mixed) {
    SplittableRandom random = new SplittableRandom(1);
    String[] keys = new String[KEYS];
    for (int i = 0; i < KEYS; i++) {
      StringBuilder key = new StringBuilder(mixed ? "" : "user:");
      for (int length = mixed ? random.nextInt(4, 101) : 20; key.length() < length - 4; ) {
        key.append(Character.forDigit(random.nextInt(36), 36));
      }
      keys[i] = key.append(Integer.toHexString(KEYS + i), 1, 5).toString();
    }
    return keys;
  }

  static byte[][] bytes(boolean mixed) {
    return Arrays.stream(text(mixed)).map(key -> key.getBytes(UTF_8)).toArray(byte[][]::new);
  }

  /** Returns where the stride after this one starts. */
  static int next(int start) {
    return (start + STRIDE) % KEYS;
  }
}
