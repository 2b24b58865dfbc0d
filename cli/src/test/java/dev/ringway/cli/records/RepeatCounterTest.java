package dev.ringway.cli.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepeatCounterTest {
  @ParameterizedTest
  @CsvSource({"8, 0", "8, 8", "8, 9", "8, 1000", "100, 1000", "10000, 35000"})
  void agreesWithASetHoweverManyRunsAreSpilled(int runLength, int keys) throws IOException {
    Random random = new Random(keys);
    Set<Integer> distinct = new HashSet<>();
    try (RepeatCounter counter = new RepeatCounter(runLength)) {
      for (int i = 0; i < keys; i++) {
        int key = random.nextInt(keys);
        distinct.add(key);
        counter.add(Integer.toString(key).getBytes(UTF_8));
      }

      assertThat(counter.repeats()).isEqualTo(keys - distinct.size());
    }
  }
}
