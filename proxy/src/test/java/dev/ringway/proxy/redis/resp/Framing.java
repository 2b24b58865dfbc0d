package dev.ringway.proxy.redis.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.proxy.net.MalformedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What must hold of both framers for any input at all. */
final class Framing {
  private Framing() {}

  /** Asserts that no way of cutting the input in two, nor feeding it byte by byte, matters. */
  static void assertSplitsDoNotMatter(byte[] input) {
    List<String> requests = requests(input, input.length);
    List<Integer> replies = replyEnds(input, input.length);
    for (int cut = 0; cut < input.length; cut++) {
      assertThat(requests(input, cut, input.length)).isEqualTo(requests);
      assertThat(replyEnds(input, cut, input.length)).isEqualTo(replies);
    }
    int[] everyByte = IntStream.rangeClosed(0, input.length).toArray();
    assertThat(requests(input, everyByte)).isEqualTo(requests);
    assertThat(replyEnds(input, everyByte)).isEqualTo(replies);
  }

  /** Returns each request's words, and then any error. The input moves between the pieces. */
  static List<String> requests(byte[] input, int... ends) {
    RequestFramer framer = new RequestFramer();
    List<String> found = new ArrayList<>();
    int taken = 0;
    try {
      for (int end : ends) {
        byte[] buffer = Arrays.copyOfRange(input, taken, end);
        for (int at = 0;
            framer.frame(buffer, at, buffer.length, RequestFramer.Limits.of(32 << 20)); ) {
          found.add(canonicalWords(framer.request()));
          int size = framer.advance();
          at += size;
          taken += size;
        }
      }
    } catch (MalformedException e) {
      found.add("!" + e.getMessage());
    }
    return found;
  }

  /** Returns where each reply ends, and then -1 for an error. */
  static List<Integer> replyEnds(byte[] input, int... ends) {
    ReplyFramer framer = new ReplyFramer();
    List<Integer> found = new ArrayList<>();
    int from = 0;
    try {
      for (int end : ends) {
        for (int at = framer.scan(input, from, end); at >= 0; at = framer.scan(input, at, end)) {
          found.add(at);
        }
        from = end;
      }
    } catch (MalformedException e) {
      found.add(-1);
    }
    return found;
  }

  /**
   * What is forwarded must be the one encoding of its words, which no server can read otherwise.
   */
  private static String canonicalWords(Request request) {
    List<byte[]> words = IntStream.range(0, request.count()).mapToObj(request::argument).toList();
    assertThat(request.copy().bytes()).isEqualTo(Resp.command(words));
    return words.stream().map(word -> new String(word, ISO_8859_1)).toList().toString();
  }
}
