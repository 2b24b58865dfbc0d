package dev.ringway.proxy.server;

import dev.ringway.proxy.command.Command;
import dev.ringway.proxy.command.Handling;
import dev.ringway.proxy.resp.Request;
import dev.ringway.proxy.resp.Resp;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The scripts that clients have sent lately, so that EVALSHA also works on a shard that has not
 * seen them, such as a new one. Thread-safe.
 */
final class Scripts {
  private static final int MAX_BYTES = 4 << 20;
  private static final int BOOKKEEPING_BYTES = 200;

  /** Compared by identity, so that a script sent again after a flush is loaded again. */
  static final class Script {
    private final byte[] load;

    private Script(byte[] body) {
      this.load = Resp.array(List.of(Resp.bulk("SCRIPT"), Resp.bulk("LOAD"), Resp.bulk(body)));
    }
  }

  private final Map<String, Script> recent = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  /** Remembers an EVAL's script, or loads an EVALSHA's ahead of it. */
  void prepare(Upstream upstream, Routes routes, Command command, Request request) {
    if (command.handling() == Handling.EVAL) {
      remember(request.argument(1));
    } else if (command.handling() == Handling.EVALSHA) {
      Script script = find(request, 1);
      if (script != null && upstream.scripts.add(script)) {
        upstream.send(script.load, 0, script.load.length, Upstream.Receiver.NOBODY, routes);
      }
    }
  }

  boolean knows(Request request, int argument) {
    return find(request, argument) != null;
  }

  void remember(byte[] body) {
    if (body.length < MAX_BYTES / 4) {
      remember(sha1(body), body);
    }
  }

  synchronized void clear() {
    recent.clear();
    bytes = 0;
  }

  private synchronized void remember(String sha, byte[] body) {
    if (recent.get(sha) == null) {
      Script script = new Script(body);
      recent.put(sha, script);
      bytes += script.load.length + BOOKKEEPING_BYTES;
      for (Iterator<Script> oldest = recent.values().iterator();
          bytes > MAX_BYTES;
          oldest.remove()) {
        bytes -= oldest.next().load.length + BOOKKEEPING_BYTES;
      }
    }
  }

  private synchronized @Nullable Script find(Request request, int argument) {
    return recent.get(request.text(argument).toLowerCase(Locale.ROOT));
  }

  private static String sha1(byte[] body) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(body));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java runtime has no SHA-1", e);
    }
  }
}
