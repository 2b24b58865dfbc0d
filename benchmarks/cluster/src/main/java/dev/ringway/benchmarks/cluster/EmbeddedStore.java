package dev.ringway.benchmarks.cluster;

import dev.ringway.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** Ten million small records through the command line, in a heap of 256 MiB. */
final class EmbeddedStore {
  private static final int RECORDS = Integer.getInteger("ringway.records", 10_000_000);
  private static final Pattern MOVED = Pattern.compile("\"movedKeys\" ?: ?(\\d+)");

  private EmbeddedStore() {}

  static void run(Path folder) throws IOException {
    Bench.header("Keys", "Loaded a second", "Moved", "Moved a second");
    measure(folder.resolve("counted"), "`user:0` onward", i -> "user:" + i);
    measure(
        folder.resolve("scattered"),
        "16 random hex digits",
        i -> Long.toHexString(i * 0x9E3779B97F4A7C15L));
  }

  private static void measure(Path cluster, String label, IntFunction<String> key)
      throws IOException {
    Path file =
        Bench.writeLines(
            Path.of(cluster + ".csv"), RECORDS, i -> key.apply(i) + ",the value of record " + i);
    Programs.run(Bench.ringway("256m", "init", cluster, "--nodes", "a,b,c"));
    double load = Bench.seconds(() -> Programs.run(Bench.ringway("256m", "load", cluster, file)));
    StringBuilder report = new StringBuilder();
    double add =
        Bench.seconds(
            () ->
                report.append(
                    Programs.run(Bench.ringway("256m", "add", cluster, "d", "--format", "json"))));
    long moved = Long.parseLong(MOVED.matcher(report).results().findFirst().orElseThrow().group(1));
    Programs.run(Bench.ringway("256m", "verify", cluster));
    Bench.row("%s | %,.0f | %,d | %,.0f", label, RECORDS / load, moved, moved / add);
  }
}
