package dev.ringway.benchmarks.cluster;

import dev.ringway.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** How long whole commands take, the JVM's start included. */
final class CommandTimes {
  private CommandTimes() {}

  static void run(Path folder) throws IOException {
    Path nodes = Bench.writeLines(folder.resolve("nodes.txt"), 100, i -> "node-" + i);
    Path keys = Bench.writeLines(folder.resolve("keys.txt"), 10_000_000, i -> "user:" + i);
    Path many = Bench.writeLines(folder.resolve("many.txt"), 100_000_000, Integer::toString);
    Bench.header("Command", "Seconds");
    time("`locate`, one key", 11, Bench.ringway("128m", "locate", "--nodes", "a,b,c", "user:42"));
    time(
        "`analyze`, 10 million keys from a file",
        3,
        Bench.ringway("128m", "analyze", "--nodes", nodes, "--keys", keys));
    time(
        "`analyze`, 100 million keys from a file",
        1,
        Bench.ringway("128m", "analyze", "--nodes", nodes, "--keys", many));
  }

  private static void time(String label, int runs, List<String> command) {
    Bench.row(
        "%s | %.2f",
        label,
        Bench.median(
            IntStream.range(0, runs)
                .mapToObj(i -> Bench.seconds(() -> Programs.run(command)))
                .toList()));
  }
}
