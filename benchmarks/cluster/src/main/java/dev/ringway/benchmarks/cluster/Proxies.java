package dev.ringway.benchmarks.cluster;

import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.Released;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The proxy, as a member of a cluster, beside twemproxy and the last release on the same shards.
 */
final class Proxies {
  private static final int ROUNDS = Integer.getInteger("ringway.rounds", 11);

  /** The JVMs go on compiling for millions of requests, and that counts as processor time. */
  private static final int WARM_UP_ROUNDS = 6;

  private static final String EPOLL = "-Dringway.proxy.transport=epoll";

  /** A proxy, and the version of RESP that is spoken to it. */
  private record Entry(String name, int port, ProcessHandle process, int protocol) {}

  private record Turn(double sets, double gets, double p99, double micros) {}

  /** What Ringway served a second, and the processor time of each request. */
  private record Load(int shards, int pipeline, double rate, double micros) {}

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
        "Processor time a request, µs",
        "To the last release",
        "Most resident, MiB");
    List<Load> loads = new ArrayList<>();
    for (int shards : List.of(3, 48)) {
      loads.addAll(run(Files.createDirectory(folder.resolve("shards" + shards)), shards));
    }
    Bench.header("Shards", "Pipeline", "Hot keys, ns a request", "Share of its processor time");
    HotKeyCost hotKeys = new HotKeyCost();
    for (Load load : loads) {
      double micros = hotKeys.micros(load.rate());
      Bench.row(
          "%d | %d | %.1f | %.2f%%",
          load.shards(), load.pipeline(), 1000 * micros, 100 * micros / load.micros());
    }
  }

  private static List<Load> run(Path folder, int shards) {
    Path pool = folder.resolve("nutcracker.yml");
    Path cluster = folder.resolve("cluster");
    try (RedisServers servers = new RedisServers();
        ServerProcess peer =
            ServerProcess.start((dir, port) -> nutcracker(pool, port, servers, shards))) {
      Programs.run(Bench.ringway("256m", "init", cluster, "--nodes", pool));
      try (ServerProcess released =
              ServerProcess.start((dir, port) -> released("proxy", cluster, "--listen", port));
          ServerProcess epoll =
              ServerProcess.start(
                  (dir, port) -> Bench.launcherWith(EPOLL, "proxy", cluster, "--listen", port));
          ServerProcess own =
              ServerProcess.start(
                  (dir, port) -> Bench.launcherWith("", "proxy", cluster, "--listen", port))) {
        List<Entry> entries =
            List.of(
                entry("twemproxy", peer, pool.toString(), 2),
                entry("Last release", released, "" + released.port(), 2),
                entry("Ringway", own, "" + own.port(), 2),
                entry("Ringway, RESP3", own, "" + own.port(), 3),
                entry("Ringway, epoll", epoll, "" + epoll.port(), 2));
        int share = shards > 3 ? 2 : 1;
        return List.of(
            compare(entries, shards, 16, 288_000 / share),
            compare(entries, shards, 1, 30_000 / share));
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

  /** Prints a row for each entry. The first three are twemproxy, the last release and Ringway. */
  private static Load compare(List<Entry> entries, int shards, int pipeline, int requests) {
    Map<Entry, List<Turn>> turns = new LinkedHashMap<>();
    entries.forEach(entry -> turns.put(entry, new ArrayList<>()));
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      entries.forEach(entry -> measure(entry, pipeline, requests));
    }
    for (int round = 0; round < ROUNDS; round++) {
      turns.forEach((entry, own) -> own.add(measure(entry, pipeline, requests)));
    }
    List<List<Turn>> all = List.copyOf(turns.values());
    turns.forEach(
        (entry, own) ->
            Bench.row(
                "%d | %d | %s | %,.0f | %,.0f | %.2f | %.2f | %.1f | %.2f | %d",
                shards,
                pipeline,
                entry.name(),
                median(own, Turn::sets),
                median(own, Turn::gets),
                ratio(own, all.get(0), turn -> turn.sets() + turn.gets()),
                median(own, Turn::p99),
                median(own, Turn::micros),
                ratio(own, all.get(1), Turn::micros),
                mostResidentKib(entry.process()) >> 10));
    return new Load(
        shards, pipeline, median(all.get(2), Turn::gets), median(all.get(2), Turn::micros));
  }

  private static long mostResidentKib(ProcessHandle process) {
    try (Stream<String> lines = Files.lines(Path.of("/proc", "" + process.pid(), "status"))) {
      String peak = lines.filter(line -> line.startsWith("VmHWM:")).findFirst().orElseThrow();
      return Long.parseLong(peak.replaceAll("\\D", ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double median(List<Turn> turns, Function<Turn, Double> figure) {
    return Bench.median(turns.stream().map(figure).toList());
  }

  /** Compares within each round, since the machine's speed drifts from one to the next. */
  private static double ratio(List<Turn> own, List<Turn> other, Function<Turn, Double> figure) {
    return Bench.median(
        IntStream.range(0, own.size())
            .mapToObj(round -> figure.apply(own.get(round)) / figure.apply(other.get(round)))
            .toList());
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
        "-o",
        "log",
        "-a",
        "127.0.0.1",
        "-s",
        "" + ServerProcess.freePort());
  }
}
