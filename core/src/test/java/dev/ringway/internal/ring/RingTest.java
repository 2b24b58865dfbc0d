package dev.ringway.internal.ring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.internal.Locator;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RingTest {
  /** Positions draw few of their bits, so they collide, share top halves and reach both ends. */
  @ParameterizedTest
  @ValueSource(ints = {1, 16, 31, 32, 64})
  void aRingOfAnyWidthAgreesWithASortedMapOnCrowdedPoints(int bits) {
    Random random = new Random(bits);
    long width = -1L >>> (64 - bits);
    for (int round = 0; round < 200; round++) {
      long drawn = random.longs(3).reduce(-1, (a, b) -> a & b);
      LongSupplier position =
          () -> ((random.nextLong() & drawn) ^ (random.nextBoolean() ? -1 : 0)) & width;
      int points = 1 + random.nextInt(round + 1);
      RingBuilder builder = new RingBuilder(bits, points);
      TreeMap<Long, Integer> expected = new TreeMap<>(Long::compareUnsigned);
      for (int owner = points; owner > 0; owner--) {
        long point = position.getAsLong();
        builder.add(point, owner);
        expected.putIfAbsent(point, owner);
      }
      Locator ring = builder.build();
      for (int i = 0; i < 200; i++) {
        long key = (position.getAsLong() + random.nextInt(-1, 2)) & width;
        Map.Entry<Long, Integer> next = expected.ceilingEntry(key);
        assertThat(ring.owner(key))
            .isEqualTo((next == null ? expected.firstEntry() : next).getValue());
      }
    }
  }
}
