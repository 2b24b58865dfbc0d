package dev.ringway.peers;

import dev.ringway.Node;
import dev.ringway.Placement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Seeded random nodes and keys. */
final class Draws {
  static final String PRINTABLE = "abcxyzABC0123456789:-_{}{}éß一😀";
  static final String WITH_LINE_ENDS = PRINTABLE + " \n\r\u0085\u2028\u2029\u2027\u0084";

  final Random random;

  Draws(long seed) {
    // Close seeds start java.util.Random at close values, so they are spread first.
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
  }

  /** Returns nodes with distinct names, and with weights unless {@code maxWeight} is 0. */
  List<Node> nodes(int count, int maxWeight, Supplier<String> name) {
    return Stream.generate(name)
        .distinct()
        .limit(count)
        .map(n -> maxWeight == 0 ? Node.of(n) : Node.of(n, 1 + random.nextInt(maxWeight)))
        .toList();
  }

  /** Returns an address from the documentation range, which is only ever used as a name. */
  String address() {
    int port = random.nextBoolean() ? 11211 : 1 + random.nextInt(65_535);
    return "192.0.2." + random.nextInt(256) + ":" + port;
  }

  /** Returns distinct keys of 1 to 50 characters. */
  List<String> keys(int count, String alphabet) {
    return Stream.generate(() -> text(1 + random.nextInt(50), alphabet))
        .distinct()
        .limit(count)
        .toList();
  }

  String text(int length, String alphabet) {
    int[] characters = alphabet.codePoints().toArray();
    int[] text = random.ints(length, 0, characters.length).map(i -> characters[i]).toArray();
    return new String(text, 0, length);
  }

  static Map<String, String> owners(Placement placement, List<String> keys) {
    Map<String, String> owners = new LinkedHashMap<>();
    keys.forEach(key -> owners.put(key, placement.locate(key).name()));
    return owners;
  }
}
