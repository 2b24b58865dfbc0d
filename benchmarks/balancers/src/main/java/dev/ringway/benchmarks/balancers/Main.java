package dev.ringway.benchmarks.balancers;

import java.util.Collection;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Times a pick by Ringway and by each framework's own balancer, and prints them as a table. */
public final class Main {
  static final int KEYS = 4096;

  private Main() {}

  public static void main(String[] arguments) throws RunnerException {
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .include(Main.class.getPackageName())
                    .mode(Mode.AverageTime)
                    .timeUnit(TimeUnit.NANOSECONDS)
                    .forks(1)
                    .warmupIterations(4)
                    .warmupTime(TimeValue.milliseconds(400))
                    .measurementIterations(5)
                    .measurementTime(TimeValue.milliseconds(200))
                    // Dubbo would otherwise probe the machine's interfaces to learn its address.
                    .jvmArgsAppend(
                        "-Ddubbo.network.interface.ignored=.*", "-Ddubbo.application.logger=slf4j")
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run();
    System.out.println("| Framework | Servers | Its own, ns | Ringway, ns | Times as fast |");
    System.out.println("| --- | --- | --- | --- | --- |");
    for (RunResult own : results) {
      for (RunResult ours : results) {
        if (isOurs(ours) && !isOurs(own) && row(ours).equals(row(own))) {
          System.out.printf(
              Locale.ROOT,
              "| %s | %.0f | %.0f | %.1f |%n",
              row(own),
              median(own),
              median(ours),
              median(own) / median(ours));
        }
      }
    }
  }

  static String key(int index) {
    return "user:" + (1_000_000 + index);
  }

  private static boolean isOurs(RunResult result) {
    return result.getParams().getParam("balancer").equals("ringway");
  }

  private static String row(RunResult result) {
    boolean grpc = result.getParams().getBenchmark().startsWith(GrpcPick.class.getName());
    return (grpc ? "gRPC" : "Dubbo") + " | " + result.getParams().getParam("servers");
  }

  private static double median(RunResult result) {
    return result.getPrimaryResult().getStatistics().getPercentile(50);
  }
}
