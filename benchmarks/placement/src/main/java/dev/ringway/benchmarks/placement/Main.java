package dev.ringway.benchmarks.placement;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the whole suite and writes its tables and chart, or passes its arguments to JMH. */
public final class Main {
  private Main() {}

  /** Writes into the folder that the property {@code ringway.results} names. */
  public static void main(String[] arguments) throws IOException, RunnerException {
    if (arguments.length > 0) {
      org.openjdk.jmh.Main.main(arguments);
      return;
    }
    Path folder = Files.createDirectories(Path.of(System.getProperty("ringway.results", ".")));
    Results results = Suite.run();
    Path tables = folder.resolve("placement.md");
    Files.writeString(folder.resolve("placement.svg"), Chart.of(results));
    Files.writeString(tables, Tables.of(results, RingMemory.ringBytesPerPoint(10_000)));
    Files.writeString(tables, BalanceTable.table(100, 50), StandardOpenOption.APPEND);
    System.out.print(Files.readString(tables));
    System.err.println("Wrote placement.md and placement.svg in " + folder);
  }
}
