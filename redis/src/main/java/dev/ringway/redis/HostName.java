package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * A name that may move to another server, as after a managed service's failover. Thread-safe.
 *
 * <p>The JVM caches look-ups, for good if it is told to, and cannot be asked for a fresh one. But
 * its cache tells upper from lower case and no name service does, so each new spelling is a fresh
 * look-up that still goes by all the system's settings. A short name runs out of spellings; then
 * {@code getent} is asked, where the system has it.
 */
final class HostName {
  private static final long FRESH_EVERY_NANOS = Duration.ofSeconds(1).toNanos();

  private final String name;
  private final long spellings;
  private long spelling;
  private long freshAt = System.nanoTime() - FRESH_EVERY_NANOS;
  private List<InetAddress> asked = List.of();

  HostName(String name) {
    this.name = name;
    boolean numeric = name.contains(":") || name.matches("[\\d.]+");
    long letters = numeric ? 0 : name.chars().filter(HostName::isLetter).count();
    this.spellings = 1L << Math.min(letters, 40);
  }

  /** Returns the name's addresses, which are fresh if that is asked for and none were lately. */
  synchronized List<InetAddress> lookUp(boolean fresh) throws UnknownHostException {
    if (fresh && spellings > 1 && System.nanoTime() - freshAt >= FRESH_EVERY_NANOS) {
      freshAt = System.nanoTime();
      String hostsFile = System.getProperty("jdk.net.hosts.file");
      asked =
          hostsFile != null
              ? readHosts(hostsFile)
              : ++spelling < spellings ? List.of() : askGetent();
    }
    if (!asked.isEmpty()) {
      return asked;
    }
    try {
      return List.of(InetAddress.getAllByName(spelt()));
    } catch (UnknownHostException e) {
      // A resolver that the application has plugged in may mind the case after all.
      return List.of(InetAddress.getAllByName(name));
    }
  }

  /** A JVM that has a hosts file of its own uses nothing else, and minds the case in it. */
  private List<InetAddress> readHosts(String file) {
    try {
      for (String line : Files.readAllLines(Path.of(file))) {
        List<String> words = List.of(line.replaceFirst("#.*", "").strip().split("\\s+", -1));
        if (words.indexOf(name) > 0) {
          return List.of(InetAddress.getAllByName(words.get(0)));
        }
      }
      return List.of();
    } catch (IOException e) {
      return List.of();
    }
  }

  private String spelt() {
    char[] letters = name.toLowerCase(Locale.ROOT).toCharArray();
    long upper = spelling % spellings;
    for (int i = 0; i < letters.length && upper > 0; i++) {
      if (isLetter(letters[i])) {
        letters[i] = upper % 2 == 1 ? Character.toUpperCase(letters[i]) : letters[i];
        upper /= 2;
      }
    }
    return spelling == 0 ? name : new String(letters);
  }

  List<InetAddress> askGetent() {
    try {
      Process getent =
          new ProcessBuilder("getent", "--", "ahosts", name)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        if (!getent.waitFor(2, TimeUnit.SECONDS)) {
          return List.of();
        }
        String first =
            new String(getent.getInputStream().readAllBytes(), US_ASCII).split("\\s", 2)[0];
        return first.isEmpty() ? List.of() : List.of(InetAddress.getAllByName(first));
      } finally {
        getent.destroyForcibly();
      }
    } catch (IOException e) {
      return List.of();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return List.of();
    }
  }

  private static boolean isLetter(int c) {
    return c < 0x80 && Character.isLetter(c);
  }
}
