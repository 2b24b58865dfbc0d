package dev.ringway.benchmarks.cluster;

import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.Released;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The proxy, as a member of a cluster, beside twemproxy and the last release on the same shards.
 */
final class Proxies {
  private static final int ROUNDS = Integer.getInteger("ringway.rounds", 5);

  /** A proxy, and the version of RESP that is spoken to it. */
  private record Entry(String name, int port, ProcessHandle process, int protocol) {}

  private record Turn(double sets, double gets, double p99, double micros) {}

  private Proxies() {}

  static void run(Path folder) throws IOException {
    Bench.header(
        "Shards",
        "Pipeline",
        "Proxy",
        "SET, a second",
        "GET, a second",
        "Both, to twemproxy",
        "p99, ms",
        "Processor time a request, µs");
    for (int shards : List.of(3, 48)) {
      run(Files.createDirectory(folder.resolve("shards" + shards)), shards);
    }
  }

  private static void run(Path folder, int shards) {
    Path pool = folder.resolve("nutcracker.yml");
    Path cluster = folder.resolve("cluster");
    try (RedisServers servers = new RedisServers();
        ServerProcess peer =
            ServerProcess.start((dir, port) -> nutcracker(pool, port, servers, shards))) {
      Programs.run(Bench.ringway("256m", "init", cluster, "--nodes", pool));
      try (ServerProcess released =
              ServerProcess.start((dir, port) -> released("proxy", cluster, "--listen", port));
          ServerProcess own =
              ServerProcess.start(
                  (dir, port) -> Bench.launcher("proxy", cluster, "--listen", port))) {
        List<Entry> entries =
            List.of(
                entry("twemproxy", peer, pool.toString(), 2),
                entry("Last release", released, "" + released.port(), 2),
                entry("Ringway", own, "" + own.port(), 2),
                entry("Ringway, RESP3", own, "" + own.port(), 3));
        compare(entries, shards, 16, 400_000);
        compare(entries, shards, 1, 60_000);
      }
    }
  }

  private static List<String> released(Object... arguments) {
    List<String> command = Bench.ringway("256m", arguments);
    command.set(command.indexOf("-jar") + 1, Released.jar().toString());
    return command;
  }

  /** Finds a proxy's process by one of its arguments. */
  private static Entry entry(String name, ServerProcess server, String argument, int protocol) {
    ProcessHandle process =
        ProcessHandle.current()
            .children()
            .filter(
                child ->
                    child.info().arguments().stream()
                        .flatMap(Stream::of)
                        .anyMatch(argument::equals))
            .findFirst()
            .orElseThrow();
    return new Entry(name, server.port(), process, protocol);
  }

  private static void compare(List<Entry> entries, int shards, int pipeline, int requests) {
    Map<Entry, List<Turn>> turns = new LinkedHashMap<>();
    for (Entry entry : entries) {
      measure(entry, pipeline, 2 * requests);
      turns.put(entry, new ArrayList<>());
    }
    for (int round = 0; round < ROUNDS; round++) {
      turns.forEach((entry, own) -> own.add(measure(entry, pipeline, requests)));
    }
    double peer = median(turns.values().iterator().next(), turn -> turn.sets() + turn.gets());
    turns.forEach(
        (entry, own) ->
            Bench.row(
                "%d | %d | %s | %,.0f | %,.0f | %.2f | %.2f | %.1f",
                shards,
                pipeline,
                entry.name(),
                median(own, Turn::sets),
                median(own, Turn::gets),
                median(own, turn -> turn.sets() + turn.gets()) / peer,
                median(own, Turn::p99),
                median(own, Turn::micros)));
  }

  private static double median(List<Turn> turns, Function<Turn, Double> figure) {
    return Bench.median(turns.stream().map(figure).toList());
  }

  private static Turn measure(Entry proxy, int pipeline, int requests) {
    List<String> command = new ArrayList<>(List.of(Programs.require("redis-benchmark")));
    String options =
        "-h 127.0.0.1 -p %d -t set,get -c 50 -d 100 -r 100000 -P %d -n %d --csv%s"
            .formatted(proxy.port(), pipeline, requests, proxy.protocol() == 3 ? " -3" : "");
    command.addAll(List.of(options.split(" ", -1)));
    Duration before = proxy.process().info().totalCpuDuration().orElseThrow();
    List<String[]> rows =
        Programs.run(command)
            .lines()
            .filter(line -> line.startsWith("\"SET\"") || line.startsWith("\"GET\""))
            .map(line -> line.replace("\"", "").split(",", -1))
            .toList();
    Duration spent = proxy.process().info().totalCpuDuration().orElseThrow().minus(before);
    return new Turn(
        Double.parseDouble(rows.get(0)[1]),
        Double.parseDouble(rows.get(1)[1]),
        Math.max(Double.parseDouble(rows.get(0)[6]), Double.parseDouble(rows.get(1)[6])),
        spent.toNanos() / 2000.0 / requests);
  }

  private static List<String> nutcracker(Path pool, int port, RedisServers servers, int shards)
      throws IOException {
    StringBuilder text =
        new StringBuilder("pool:\n  listen: 127.0.0.1:" + port + "\n  redis: true\n  servers:\n");
    for (int i = 0; i < shards; i++) {
      text.append("   - 127.0.0.1:")
          .append(servers.start().port())
          .append(":1 n")
          .append(i)
          .append('\n');
    }
    Files.writeString(pool, text);
    return List.of(
        Programs.require("nutcracker"),
        "-c",
        pool.toString(),
        "-a",
        "127.0.0.1",
        "-s",
        "" + ServerProcess.freePort());
  }
}
