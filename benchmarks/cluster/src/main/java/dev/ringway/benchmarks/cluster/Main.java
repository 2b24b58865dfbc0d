package dev.ringway.benchmarks.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Runs the benchmark that its argument names, in a temporary folder. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("ringway-benchmark");
    try {
      switch (arguments[0]) {
        case "store" -> EmbeddedStore.run(folder);
        case "commands" -> CommandTimes.run(folder);
        case "reshard" -> Resharding.run(folder);
        case "restrategy" -> StrategyChange.run(folder);
        case "gentle" -> ProxyDuringChange.run(folder);
        case "client" -> ClientOverhead.run(folder);
        case "proxy" -> Proxies.run(folder);
        case "memcached" -> MemcachedProxies.run(folder);
        default -> throw new IllegalArgumentException("no benchmark named " + arguments[0]);
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }
}
