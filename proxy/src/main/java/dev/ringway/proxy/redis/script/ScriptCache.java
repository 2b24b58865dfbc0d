package dev.ringway.proxy.redis.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.proxy.redis.command.Commands;
import dev.ringway.proxy.redis.resp.Resp;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The scripts that clients have sent lately, so that EVALSHA also works on a shard that has not
 * seen them, such as a new one. Thread-safe.
 */
public final class ScriptCache {
  private static final int MAX_BYTES = 4 << 20;
  private static final int BOOKKEEPING_BYTES = 200;
  private static final Pattern CALL = Pattern.compile("call ?\\(\\s*+['\"](\\w++)");

  /** Compared by identity, so that a script sent again after a flush is loaded again. */
  static final class Script {
    private final byte[] load;
    private volatile @Nullable Boolean writes;

    private Script(byte[] body) {
      this.load = Resp.array(List.of(Resp.bulk("SCRIPT"), Resp.bulk("LOAD"), Resp.bulk(body)));
    }

    /** Returns whether its text calls a command that writes. It may hide one, or never reach it. */
    boolean seemsToWrite() {
      if (writes == null) {
        writes =
            CALL.matcher(new String(load, ISO_8859_1))
                .results()
                .anyMatch(call -> Commands.writes(call.group(1)));
      }
      return writes;
    }

    /** Returns the command that loads it. */
    byte[] load() {
      return load;
    }
  }

  private final Map<String, Script> recent = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  /** Returns the script as it is remembered, or null if it is too large for that. */
  @Nullable Script remember(byte[] body) {
    return body.length < MAX_BYTES / 4 ? remember(sha1(body), body) : null;
  }

  synchronized void clear() {
    recent.clear();
    bytes = 0;
  }

  private synchronized Script remember(String sha, byte[] body) {
    Script script = recent.get(sha);
    if (script == null) {
      script = new Script(body);
      recent.put(sha, script);
      bytes += script.load.length + BOOKKEEPING_BYTES;
      for (Iterator<Script> oldest = recent.values().iterator();
          bytes > MAX_BYTES;
          oldest.remove()) {
        bytes -= oldest.next().load.length + BOOKKEEPING_BYTES;
      }
    }
    return script;
  }

  synchronized @Nullable Script find(String sha) {
    return recent.get(sha.toLowerCase(Locale.ROOT));
  }

  /** Returns the hash by which Redis knows these bytes. */
  public static String sha1(byte[] body) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(body));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java runtime has no SHA-1", e);
    }
  }
}
