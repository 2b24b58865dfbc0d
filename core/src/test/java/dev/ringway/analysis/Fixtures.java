package dev.ringway.analysis;

import dev.ringway.Guarantee;
import dev.ringway.Hash;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Nodes, keys and rings for the tests of this package. */
final class Fixtures {
  private Fixtures() {}

  static List<Node> nodes(int count) {
    return IntStream.range(0, count).mapToObj(i -> Node.of("10.0.0." + i + ":6379")).toList();
  }

  static List<String> keys(int count) {
    return new Random(7).longs(count).mapToObj(Long::toHexString).toList();
  }

  /** Returns five nodes by every strategy, weighted where it has weights. */
  static Stream<Placement> everyStrategy() {
    return Strategy.names().stream()
        .map(Strategy::named)
        .map(
            strategy -> {
              Placement equal = strategy.place(nodes(5));
              return strategy.guarantees().contains(Guarantee.WEIGHTED)
                  ? equal.withWeight("10.0.0.1:6379", 3)
                  : equal;
            });
  }

  /** Returns a ring of 256 positions, on which a key is the number that it spells. */
  static Placement tinyRing(Map<String, List<Integer>> points) {
    return Strategy.ring()
        .withHash(new Spelled())
        .withPoints(1)
        .withLabels((name, index) -> points.get(name).get(index).toString())
        .place(
            points.keySet().stream()
                .sorted()
                .map(name -> Node.of(name, points.get(name).size()))
                .toList());
  }

  private record Spelled() implements Hash {
    @Override
    public long hash(byte[] bytes, int offset, int length) {
      return Long.parseLong(new String(bytes, offset, length, StandardCharsets.UTF_8));
    }

    @Override
    public int bits() {
      return 8;
    }
  }
}
