package dev.ringway.proxy.redis.pubsub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.proxy.Talk;
import dev.ringway.testing.RedisServer;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GlobTest {
  @Test
  void patternsMatchWhatTheyMatchOnARealServer() {
    Random random = new Random(3);
    try (RedisServer server = RedisServer.start();
        Talk talk = new Talk(server.port())) {
      Set<String> texts = new TreeSet<>();
      IntStream.range(0, 300).forEach(i -> texts.add(word(random, "abc*]-\\", 4)));
      texts.forEach(text -> talk.ask("SET " + text + " v"));
      for (int i = 0; i < 2000; i++) {
        String pattern = word(random, "abc**?[[]]^-\\", 7);
        assertThat(texts.stream().filter(text -> Glob.matches(pattern, text)).toList())
            .as(pattern)
            .isEqualTo(((List<?>) talk.ask("KEYS " + pattern)).stream().sorted().toList());
      }
    }
  }

  private static String word(Random random, String letters, int longest) {
    return random
        .ints(1 + random.nextInt(longest), 0, letters.length())
        .mapToObj(at -> letters.substring(at, at + 1))
        .collect(Collectors.joining());
  }
}
