package dev.ringway.benchmarks.cluster;

import dev.ringway.Node;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.store.Verification;
import dev.ringway.testing.RedisServers;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What the benchmarks share. */
final class Bench {
  static final int VALUE_BYTES = 100;
  static final int KEYS = 1_000_000;
  static final int BATCH = 10_000;

  private Bench() {}

  /** Returns the command that runs the packaged jar with this heap. */
  static List<String> ringway(String heap, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-Xmx" + heap, "-jar", Objects.requireNonNull(System.getProperty("ringway.jar"))));
    List.of(arguments).forEach(argument -> command.add(argument.toString()));
    return command;
  }

  /** Returns the command as a user types it, with a heap of 256 MB. */
  static List<String> launcher(Object... arguments) {
    return launcherWith("-Xmx256m", arguments);
  }

  static List<String> launcherWith(String javaOptions, Object... arguments) {
    Path jar = Path.of(Objects.requireNonNull(System.getProperty("ringway.jar")));
    List<String> command = new ArrayList<>(List.of("env", "JAVA_OPTS=" + javaOptions));
    command.add(jar.resolveSibling("../../ringway").normalize().toString());
    List.of(arguments).forEach(argument -> command.add(argument.toString()));
    return command;
  }

  static byte[] value() {
    byte[] value = new byte[VALUE_BYTES];
    new SplittableRandom(1).nextBytes(value);
    return value;
  }

  static void fill(Store store) {
    byte[] value = value();
    for (int from = 0; from < KEYS; from += BATCH) {
      store.putAll(
          IntStream.range(from, from + BATCH).mapToObj(i -> Entry.of("key:" + i, value)).toList());
    }
  }

  static void requireWhole(Store store) {
    Verification found = store.verify();
    if (!found.ok() || found.keys() != KEYS) {
      throw new IllegalStateException("keys were lost or misplaced");
    }
  }

  static List<Node> redisNodes(RedisServers servers, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Node.of("n" + i).withAddress(servers.start().address()))
        .toList();
  }

  static Path writeLines(Path file, int count, IntFunction<String> line) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < count; i++) {
        out.write(line.apply(i) + "\n");
      }
    }
    return file;
  }

  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  static void header(String... titles) {
    System.out.println(
        "\n| " + String.join(" | ", titles) + " |\n|" + " --- |".repeat(titles.length));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static void row(String format, Object... values) {
    System.out.println("| " + String.format(Locale.ROOT, format, values) + " |");
  }
}
