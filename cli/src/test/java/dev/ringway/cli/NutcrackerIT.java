package dev.ringway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.testing.Await;
import dev.ringway.testing.CacheServers;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import dev.ringway.testing.TextClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the same command lines through Debian's nutcracker and through a link of that name to the
 * launcher. Each names its own files, port and address, so that no default is ever used.
 */
class NutcrackerIT {
  private final CacheServers servers = new CacheServers();
  private final List<ProcessHandle> daemons = new ArrayList<>();
  private String signals = "--default-signal"; // Whatever the build's own process ignores.
  @TempDir Path folder;

  @BeforeEach
  void linkLauncher() throws IOException {
    Files.createSymbolicLink(folder.resolve("nutcracker"), Launcher.installIn(folder));
  }

  @AfterEach
  void stop() {
    daemons.forEach(ProcessHandle::destroyForcibly);
    servers.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDaemonLivesThroughItsSignalsAndReopensItsLog(boolean ours) throws IOException {
    int port = ServerProcess.freePort();
    String pool = CacheServers.servers(List.of(servers.memcached()));
    Path socket = folder.resolve("socket");
    Path file = folder.resolve("pools.yml");
    Files.writeString(
        file,
        CacheServers.pool(pool, port) + "b:\n  listen: " + socket + " 0640\n" + pool.indent(2));
    Path log = folder.resolve("log");
    Path pid = folder.resolve("pid");
    String flags =
        "-v 3 -dv5 -c%s --output=%s --pid-file %s -s %d --stats-addr=127.0.0.1 -i 100 -m 512"
            .formatted(file, log, pid, ServerProcess.freePort());

    run(ours, flags + " -t");
    assertThat(log.toFile().length()).isZero();
    run(ours, flags);
    ProcessHandle daemon = adoptDaemon(pid);
    Await.until("the socket has its mode", () -> mode(socket).equals("rw-r-----"));

    for (String name : List.of("TTIN", "TTOU", "USR1", "USR2")) {
      signal(daemon, name);
      Await.until("it has logged " + name, () -> read(log).contains("SIG" + name));
    }
    assertThat(read(log)).containsPattern("(?s)level (to|is) 6.*level (to|is) 5");
    Files.move(log, folder.resolve("log.1"));
    signal(daemon, "PIPE");
    signal(daemon, "HUP");
    Await.until("there is a new log", () -> Files.exists(log));
    assertThat(TextClient.whole(port, "get k\r\nquit\r\n")).isEqualTo("END\r\n");
    assertThat(read(log)).doesNotContain("ccepted");
    signal(daemon, "TTIN");
    Await.until("the level has risen", () -> read(log).matches("(?s).*level (to|is) 6.*"));
    TextClient.whole(port, "get k\r\nquit\r\n");
    // Debian builds twemproxy without its entries above level 5.
    assertThat(read(log).contains("Accepted client")).isEqualTo(ours);

    daemon.destroy();
    if (ours) {
      Await.until("its file is gone", () -> !Files.exists(pid));
    }
  }

  @Test
  void underNohupARotatedLogIsReopenedAtItsNextLine() throws IOException {
    signals = "--ignore-signal=HUP";
    String pool = CacheServers.servers(List.of(servers.memcached()));
    Files.writeString(folder.resolve("yml"), CacheServers.pool(pool, ServerProcess.freePort()));
    run(
        true,
        "-d -c @/yml -o @/log -p @/pid -s ".replace("@", "" + folder) + ServerProcess.freePort());
    ProcessHandle daemon = adoptDaemon(folder.resolve("pid"));

    Path log = folder.resolve("log");
    Files.move(log, folder.resolve("log.1"));
    signal(daemon, "HUP");
    signal(daemon, "USR1");
    Await.until(
        "the new log has the line", () -> Files.exists(log) && read(log).contains("SIGUSR1"));
    assertThat(daemon.isAlive()).isTrue();
  }

  @Test
  void aDaemonThatCannotStartSaysWhy() throws IOException {
    ServerProcess taken = servers.memcached();
    Files.writeString(
        folder.resolve("pools.yml"),
        CacheServers.pool(CacheServers.servers(List.of(taken)), taken.port()));
    String flags = "-d -c pools.yml -o log -p pid -s " + ServerProcess.freePort();

    assertThat(new Shell(folder).run("./nutcracker " + flags).failed()).contains("cannot listen");
    assertThat(folder.resolve("pid")).doesNotExist();
  }

  @Test
  void aMemcachedPoolThatAnotherProxyStillServesLeavesRedisPoolsServed() throws IOException {
    String pages = CacheServers.servers(List.of(servers.memcached()));
    ServerProcess peer = servers.twemproxy(pages, ServerProcess.freePort());
    Path file = folder.resolve("pools.yml");
    try (RedisServer redis = RedisServer.start()) {
      String sessions = "redis: true\n" + CacheServers.servers(List.of(redis.process()));
      ServerProcess own =
          servers.start(
              (dir, port) -> {
                Files.writeString(
                    file,
                    "pages:\n  listen: 127.0.0.1:%d\n%s%s"
                        .formatted(
                            peer.port(), pages.indent(2), CacheServers.pool(sessions, port)));
                String launcher = folder.resolve("nutcracker").toRealPath().toString();
                String java = "JAVA_HOME=" + System.getProperty("java.home");
                return List.of("env", java, launcher, "proxy", "-c", "" + file);
              });

      assertThat(TextClient.whole(own.port(), "SET k v\r\nQUIT\r\n")).isEqualTo("+OK\r\n+OK\r\n");
      assertThat(own.log())
          .contains("'pages' is for memcached, and is not served", "cannot listen");
    }
    String flags = "-c pools.yml -o log -s " + ServerProcess.freePort();
    assertThat(new Shell(folder).run("./nutcracker " + flags).failed())
        .contains("cannot listen on", ":" + peer.port());
  }

  @Test
  void theStatisticsHaveTwemproxysFieldsAndCountTheSameTraffic() {
    String pool = CacheServers.servers(List.of(servers.memcached(), servers.memcached()));
    int theirPort = ServerProcess.freePort();
    ServerProcess peer = servers.twemproxy(pool, theirPort);
    int ourPort = ServerProcess.freePort();
    ServerProcess own =
        servers.start(
            (dir, port) -> {
              Files.writeString(dir.resolve("pool.yml"), CacheServers.pool(pool, port));
              return command(true, "-c pool.yml -o log -s " + ourPort);
            });
    Await.until("it has started", () -> own.log().contains("serving"));

    try (TextClient first = new TextClient(peer.port());
        TextClient second = new TextClient(own.port())) {
      for (TextClient client : List.of(first, second)) {
        for (int i = 0; i < 100; i++) {
          client.ask("set %d-k 0 0 2\r\nab\r\nget %d-k\r\n".formatted(i, i), "END\r\n");
        }
      }
      JsonNode theirs = settled(theirPort);
      JsonNode ours = settled(ourPort);
      assertThat(fields(ours)).isEqualTo(fields(theirs));
      assertThat(ours.get("service")).isEqualTo(theirs.get("service"));
      assertThat(ours.get("source")).isEqualTo(theirs.get("source"));
      // There is a connection to each server for each thread.
      for (JsonNode report : List.of(ours, theirs)) {
        report
            .findParents("requests")
            .forEach(server -> ((ObjectNode) server).remove("server_connections"));
      }
      assertThat(ours.get("pool")).isEqualTo(theirs.get("pool"));
    }
  }

  @Test
  void theSameCountersAreDescribed() {
    assertThat(described(Run.ringway("proxy", "-D").ok())).isEqualTo(described(run(false, "-D")));
    assertThat(Run.ringway("proxy", "-V").ok()).startsWith("ringway ");
  }

  private static List<String> described(String text) {
    return text.lines()
        .filter(line -> line.contains("\""))
        .map(line -> line.split("\"", -1)[0])
        .toList();
  }

  private static JsonNode settled(int port) {
    Await.until(
        "all is counted",
        () -> {
          JsonNode report = Run.parse(TextClient.whole(port, ""));
          return report.findValues("responses").stream().mapToInt(JsonNode::asInt).sum() == 200
              && report.findValues("out_queue").stream().allMatch(queue -> queue.asInt() == 0);
        });
    return Run.parse(TextClient.whole(port, ""));
  }

  private static List<String> fields(JsonNode object) {
    return object.properties().stream()
        .map(field -> field.getKey() + field.getValue().getNodeType() + fields(field.getValue()))
        .toList();
  }

  private ProcessHandle adoptDaemon(Path pid) {
    Await.until("it has an id", () -> pid.toFile().length() > 0);
    ProcessHandle daemon = ProcessHandle.of(Long.parseLong(read(pid))).orElseThrow();
    daemons.add(daemon);
    return daemon;
  }

  private String run(boolean ours, String flags) {
    return Programs.run(command(ours, flags));
  }

  private List<String> command(boolean ours, String flags) {
    String program = ours ? folder + "/nutcracker" : Programs.require("nutcracker");
    String java = "JAVA_HOME=" + System.getProperty("java.home");
    return Stream.concat(Stream.of("env", signals, java, program), Stream.of(flags.split(" ", -1)))
        .toList();
  }

  private static void signal(ProcessHandle process, String name) {
    Programs.run(List.of("sh", "-c", "kill -s \"$0\" \"$1\"", name, "" + process.pid()));
  }

  private static String mode(Path path) {
    try {
      return Files.exists(path)
          ? PosixFilePermissions.toString(Files.getPosixFilePermissions(path))
          : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(Path path) {
    try {
      return Files.readString(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
