package dev.ringway.benchmarks.cluster;

import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServers;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The proxy, as a member of a cluster, beside twemproxy on the same three shards. */
final class Proxies {
  private static final int ROUNDS = Integer.getInteger("ringway.rounds", 5);

  private record Result(String command, double rate, double p99) {}

  private Proxies() {}

  static void run(Path folder) throws IOException {
    Path pool = folder.resolve("nutcracker.yml");
    Path cluster = folder.resolve("cluster");
    try (RedisServers servers = new RedisServers();
        ServerProcess peer = ServerProcess.start((dir, port) -> nutcracker(pool, port, servers))) {
      Programs.run(Bench.ringway("256m", "init", cluster, "--nodes", pool));
      try (ServerProcess own =
          ServerProcess.start(
              (dir, port) -> Bench.ringway("256m", "proxy", cluster, "--listen", port))) {
        Bench.header(
            "Pipeline",
            "Command",
            "twemproxy, a second",
            "Ringway, a second",
            "Ratio",
            "twemproxy p99, ms",
            "Ringway p99, ms");
        compare(peer, own, 16, 400_000);
        compare(peer, own, 1, 60_000);
      }
    }
  }

  private static void compare(ServerProcess peer, ServerProcess own, int pipeline, int requests) {
    measure(peer, pipeline, requests);
    measure(own, pipeline, 3 * requests);
    List<Result> peers = new ArrayList<>();
    List<Result> owns = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      peers.addAll(measure(peer, pipeline, requests));
      owns.addAll(measure(own, pipeline, requests));
    }
    for (String command : List.of("SET", "GET")) {
      Result theirs = median(peers, command);
      Result ours = median(owns, command);
      Bench.row(
          "%d | %s | %,.0f | %,.0f | %.2f | %.2f | %.2f",
          pipeline,
          command,
          theirs.rate(),
          ours.rate(),
          ours.rate() / theirs.rate(),
          theirs.p99(),
          ours.p99());
    }
  }

  private static Result median(List<Result> results, String command) {
    List<Result> own = results.stream().filter(result -> result.command().equals(command)).toList();
    return new Result(
        command,
        Bench.median(own.stream().map(Result::rate).toList()),
        Bench.median(own.stream().map(Result::p99).toList()));
  }

  private static List<Result> measure(ServerProcess proxy, int pipeline, int requests) {
    List<String> command = new ArrayList<>(List.of(Programs.require("redis-benchmark")));
    String options =
        "-h 127.0.0.1 -p %d -t set,get -c 50 -d 100 -r 100000 -P %d -n %d --csv"
            .formatted(proxy.port(), pipeline, requests);
    command.addAll(List.of(options.split(" ", -1)));
    return Programs.run(command)
        .lines()
        .filter(line -> line.startsWith("\"SET\"") || line.startsWith("\"GET\""))
        .map(line -> line.replace("\"", "").split(",", -1))
        .map(
            cells ->
                new Result(cells[0], Double.parseDouble(cells[1]), Double.parseDouble(cells[6])))
        .toList();
  }

  private static List<String> nutcracker(Path pool, int port, RedisServers servers)
      throws IOException {
    StringBuilder text =
        new StringBuilder("pool:\n  listen: 127.0.0.1:" + port + "\n  redis: true\n  servers:\n");
    for (int i = 0; i < 3; i++) {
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
