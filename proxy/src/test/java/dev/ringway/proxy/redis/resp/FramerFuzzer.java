package dev.ringway.proxy.redis.resp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** Coverage-guided fuzzing of both framers; CONTRIBUTING.md has the command. */
class FramerFuzzer {
  private static final int LONGEST = 96;

  static Stream<byte[]> seeds() {
    return Stream.of(
            "*2\r\n$3\r\nGET\r\n$1\r\nk\r\n",
            "SET \"k\\x00\" 'v'\r\n",
            "*2\r\n*1\r\n:1\r\n$-1\r\n+OK\r\n")
        .map(seed -> seed.getBytes(UTF_8));
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "20s")
  void anyInputIsFramedAlikeAtEverySplit(byte[] input) {
    if (input != null) {
      Framing.assertSplitsDoNotMatter(Arrays.copyOf(input, Math.min(LONGEST, input.length)));
    }
  }
}
