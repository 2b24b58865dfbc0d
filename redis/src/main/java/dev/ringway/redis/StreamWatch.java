package dev.ringway.redis;

import dev.ringway.store.text.KeyText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Finds the changes that tracking does not report: those to a stream's consumer groups and last id.
 * Each copied stream has a fingerprint from just before it was read, and all are compared whenever
 * the server's statistics show that a command has run that may have made such a change.
 */
final class StreamWatch {
  static final int MAX_STREAMS = 500_000;

  /** What {@link Script#FINGERPRINTS} gives for a stream that could still change unnoticed. */
  static final String UNSETTLED = "?";

  private static final int BATCH = 200;

  /** Any other stream command counts as silent, so that one of a newer server is not missed. */
  private static final Set<String> REPORTED_OR_HARMLESS =
      Set.of("xadd", "xdel", "xtrim", "xlen", "xrange", "xrevrange", "xread", "xpending", "xinfo");

  private final Map<String, String> fingerprints = new HashMap<>();
  private Map<String, String> statistics;

  StreamWatch(Link link) {
    this.statistics = silentCommands(link);
  }

  /** Returns whether a command may change a stream without a report. */
  static boolean maySilentlyChange(String command) {
    return command.startsWith("x") && !REPORTED_OR_HARMLESS.contains(command.split("\\|", 2)[0]);
  }

  /** Notes the fingerprint of a key about to be copied, which is empty unless it is a stream. */
  void note(byte[] key, String fingerprint) {
    if (!fingerprint.isEmpty()) {
      fingerprints.put(KeyText.name(key), fingerprint);
    } else if (!fingerprints.isEmpty()) {
      fingerprints.remove(KeyText.name(key));
    }
  }

  boolean overwhelmed() {
    return fingerprints.size() > MAX_STREAMS;
  }

  /** Reports every stream that may have changed silently since it was noted. */
  void compare(Link link, Consumer<byte[]> changed) {
    if (fingerprints.isEmpty()) {
      return;
    }
    Map<String, String> now = silentCommands(link);
    if (now.equals(statistics)) {
      return;
    }
    statistics = now;
    List<byte[]> keys = new ArrayList<>();
    fingerprints.keySet().forEach(key -> keys.add(KeyText.key(key)));
    for (int from = 0; from < keys.size(); from += BATCH) {
      List<byte[]> batch = keys.subList(from, Math.min(keys.size(), from + BATCH));
      List<?> found = Link.list(Script.FINGERPRINTS.run(link, batch));
      for (int i = 0; i < batch.size(); i++) {
        String fingerprint = Link.text(found.get(i));
        if (fingerprint.equals(UNSETTLED)
            || !fingerprint.equals(fingerprints.get(KeyText.name(batch.get(i))))) {
          changed.accept(batch.get(i));
        }
      }
    }
  }

  /** A reset of the statistics could hide a command, so it counts as one. */
  private static Map<String, String> silentCommands(Link link) {
    Map<String, String> lines = new HashMap<>(Info.of(link, "commandstats").fields());
    lines
        .keySet()
        .removeIf(
            name -> {
              String command = name.replace("cmdstat_", "");
              return !maySilentlyChange(command) && !command.matches("config(\\|resetstat)?");
            });
    return lines;
  }
}
