package dev.ringway.proxy.redis.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FramerTest {
  private static final String REQUESTS =
      "*3\r\n$3\r\nSET\r\n$0\r\n\r\n$12\r\n*1\r\n$2\r\n\0\377\r\n\r\n*0\r\n\r\nECHO \"a\\x41\\n\" 'b\\'\\n'\r\nPING\n";
  private static final String REPLIES =
      "+OK\r\n$-1\r\n*-1\r\n*0\r\n*2\r\n*1\r\n:-5\r\n$4\r\n\r\n\r\n\r\n-ERR x\r\n$0\r\n\r\n";

  @Test
  void requestsAreFramedAlikeAtEverySplit() {
    assertThat(requests(REQUESTS))
        .containsExactly(
            "[SET, , *1\r\n$2\r\n\0\377\r\n]", "[]", "[]", "[ECHO, aA\n, b'\\n]", "[PING]");
    Framing.assertSplitsDoNotMatter(bytes(REQUESTS));
  }

  @Test
  void repliesAreFramedAlikeAtEverySplit() {
    assertThat(Framing.replyEnds(bytes(REPLIES), REPLIES.length()))
        .containsExactly(5, 10, 15, 19, 42, 50, 56);
    Framing.assertSplitsDoNotMatter(bytes(REPLIES));
  }

  @Test
  void everyTypeOfResp3IsOneReply() {
    for (String reply :
        List.of(
            "_\r\n",
            "#t\r\n",
            ",-1.5\r\n",
            "(123\r\n",
            "=6\r\ntxt:\r\n\r\n",
            "!2\r\nno\r\n",
            "%1\r\n+k\r\n~2\r\n:1\r\n_\r\n",
            "%0\r\n",
            ">1\r\n+x\r\n",
            "*1\r\n|1\r\n+ttl\r\n:3\r\n+v\r\n")) {
      assertThat(Framing.replyEnds(bytes(reply + "+OK\r\n"), reply.length() + 5))
          .containsExactly(reply.length(), reply.length() + 5);
      Framing.assertSplitsDoNotMatter(bytes(reply));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*01\r\n",
        "*+1\r\n",
        "*-1\r\n",
        "*\r\n",
        "*1\rx",
        "*1\r\n:1\r\n",
        "*1\r\n$-1\r\n",
        "*1\r\n$1\r\nab\r\n",
        "*1048577\r\n",
        "*1\r\n$33554432\r\n",
        "*1\r\n$99999999999",
        "GET \"k\n",
        "GET 'k'x\n"
      })
  void malformedAndOversizedRequestsAreRefusedBeforeTheirBodies(String input) {
    assertThat(requests(input)).singleElement().asString().startsWith("!");
    Framing.assertSplitsDoNotMatter(bytes(input));
  }

  @Test
  void anEndlessInlineRequestIsRefused() {
    assertThat(requests("x".repeat(70_000))).singleElement().asString().contains("65536 bytes");
  }

  @Test
  void damagedInputIsFramedAlikeAtEverySplit() {
    Random random = new Random(7);
    for (int i = 0; i < 300; i++) {
      byte[] input = bytes(i % 2 == 0 ? REQUESTS : REPLIES);
      for (int changes = random.nextInt(4); changes >= 0; changes--) {
        input[random.nextInt(input.length)] = input[random.nextInt(input.length)];
      }
      Framing.assertSplitsDoNotMatter(input);
    }
  }

  private static List<String> requests(String input) {
    return Framing.requests(bytes(input), input.length());
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
