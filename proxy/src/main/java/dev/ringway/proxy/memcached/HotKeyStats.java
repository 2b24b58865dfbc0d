package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.proxy.metrics.HotKeys;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The proxy's own command {@code stats hotkeys [COUNT]}. */
final class HotKeyStats {
  private static final byte[] WORD = "hotkeys".getBytes(ISO_8859_1);
  private static final int USUAL_COUNT = 10;

  private HotKeyStats() {}

  static boolean isAskedFor(Request request) {
    return request.verb() == Verb.STATS && request.count() > 1 && request.is(1, WORD);
  }

  /** Names of keys can be secrets, and this protocol has no login, so they stay on this machine. */
  static @Nullable String refusal(Request request, @Nullable SocketAddress client) {
    if (client instanceof InetSocketAddress inet && !inet.getAddress().isLoopbackAddress()) {
      return "SERVER_ERROR hot keys are told only to clients on loopback or a Unix socket";
    }
    return request.count() > 3 || count(request) < 0 ? Verb.BAD_FORMAT : null;
  }

  /** Returns a line for each key: its name and its node's, URL-encoded, its rate and its share. */
  static byte[] answer(Request request, HotKeys hotKeys) {
    return hotKeys.top(count(request)).stream()
        .map(
            entry ->
                String.format(
                    Locale.ROOT,
                    "STAT %s %s %.1f %.4f\r\n",
                    URLEncoder.encode(entry.key(), ISO_8859_1),
                    URLEncoder.encode(entry.node(), UTF_8),
                    entry.perSecond(),
                    entry.share()))
        .collect(Collectors.joining("", "", "END\r\n"))
        .getBytes(ISO_8859_1);
  }

  private static long count(Request request) {
    return request.count() == 2 ? USUAL_COUNT : request.number(2);
  }
}
