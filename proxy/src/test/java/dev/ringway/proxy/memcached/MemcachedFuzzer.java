package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.ringway.proxy.net.MalformedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** Coverage-guided fuzzing of memcached's framers; CONTRIBUTING.md has the command. */
class MemcachedFuzzer {
  private static final int LONGEST = 400;

  /** The protocol's storage lines, written down a second time. */
  private static final Pattern STORAGE =
      Pattern.compile(
          " *((set|add|replace|append|prepend)%1$s|cas%1$s +\\d+) *\r?\n"
              .formatted(" +[^ \\x00\r\n]{1,250} +\\d+ +-?\\d+ +\\d+"));

  static Stream<byte[]> seeds() {
    return Stream.of(
            "set k 1 -1 2 noreply\r\nab\r\ngets a b\ncas k 0 0 0 18446744073709551615\r\n\r\n",
            "ms aw== 1 b q\r\nx\r\nmn\r\ndelete k 0 noreply\r\ngat 1 k\r\nincr k 1\r\n",
            "VALUE k 0 5\r\nEND\r\n\r\nEND\r\nMN\r\nVA 1 k\r\nx\r\nMN\r\nSTORED\r\n")
        .map(seed -> seed.getBytes(ISO_8859_1));
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "10s")
  void anyInputIsFramedAlikeHoweverItArrivesAndNoBadStorageLineGoesOn(byte[] any) {
    if (any != null) {
      byte[] input = Arrays.copyOf(any, Math.min(LONGEST, any.length));
      for (int piece : new int[] {1, 7}) {
        assertThat(requests(input, piece)).isEqualTo(requests(input, LONGEST));
        assertThat(replies(input, piece)).isEqualTo(replies(input, LONGEST));
      }
    }
  }

  private static List<String> requests(byte[] input, int piece) {
    List<String> found = new ArrayList<>();
    RequestFramer framer = new RequestFramer(100);
    try {
      for (int at = 0, end = 0; end < input.length; ) {
        end = Math.min(input.length, end + piece);
        // What is left over moves, as it does in a client's buffer.
        while (at < end && framer.frame(Arrays.copyOfRange(input, at, end), 0, end - at)) {
          found.add(describe(framer.request()));
          at += framer.advance();
        }
      }
    } catch (MalformedException e) {
      found.add(e.getMessage());
    }
    return found;
  }

  private static String describe(Request request) {
    String refusal = request.verb().refusal(request);
    if (refusal == null && request.noreply()) {
      request.askForReply();
    }
    String line = new String(request.bytes(), request.start(), request.lineLength(), ISO_8859_1);
    if (refusal == null && request.verb().family() == Verb.Family.STORAGE) {
      assertThat(line).matches(STORAGE);
    }
    return line + request.length() + refusal;
  }

  private static List<Integer> replies(byte[] input, int piece) {
    List<Integer> ends = new ArrayList<>();
    ReplyFramer framer = new ReplyFramer();
    try {
      for (int at = 0; at < input.length; ) {
        int limit = Math.min(input.length, at + piece);
        int end = framer.scan(input, at, limit);
        if (end >= 0) {
          ends.add(end);
        }
        at = end < 0 ? limit : end;
      }
    } catch (MalformedException e) {
      ends.add(-1);
    }
    return ends;
  }
}
