package dev.ringway.testing;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Starts memcached and twemproxy on loopback, and ends all that it started when closed. */
public final class CacheServers implements AutoCloseable {
  private final List<ServerProcess> started = new ArrayList<>();

  public ServerProcess memcached(String... flags) {
    String program = Programs.require("memcached");
    String user = System.getProperty("user.name");
    return start(
        (folder, port) ->
            Stream.concat(
                    Stream.of(
                        program,
                        "-u",
                        user,
                        "-l",
                        "127.0.0.1",
                        "-p",
                        "" + port,
                        "-U",
                        "0",
                        "-t",
                        "1"),
                    Stream.of(flags))
                .toList());
  }

  /** Starts twemproxy with one pool, given its settings other than {@code listen}, unindented. */
  public ServerProcess twemproxy(String settings) {
    return twemproxy(settings, ServerProcess.freePort());
  }

  /** The same, with its statistics on this port. */
  public ServerProcess twemproxy(String settings, int statisticsPort) {
    String program = Programs.require("nutcracker");
    return start(
        (folder, port) -> {
          Files.writeString(folder.resolve("pool.yml"), pool(settings, port));
          String flags = "-c pool.yml -o log -p pid -i 50 -a 127.0.0.1 -s " + statisticsPort;
          List<String> command = new ArrayList<>(List.of(program));
          command.addAll(List.of(flags.split(" ", -1)));
          return command;
        });
  }

  /** Starts any other server that is to end with these. */
  public ServerProcess start(ServerProcess.Setup setup) {
    ServerProcess server = ServerProcess.start(setup);
    started.add(server);
    return server;
  }

  /** Returns a twemproxy file whose one pool, named {@code pool}, listens on this port. */
  public static String pool(String settings, int port) {
    return "pool:\n" + ("listen: 127.0.0.1:" + port + "\n" + settings).indent(2);
  }

  /** Returns the setting that lists these servers as n0, n1 and so on, with weights 1, 2 and on. */
  public static String servers(List<ServerProcess> servers) {
    StringBuilder text = new StringBuilder("servers:\n");
    for (int i = 0; i < servers.size(); i++) {
      text.append(" - 127.0.0.1:%d:%d n%d\n".formatted(servers.get(i).port(), i + 1, i));
    }
    return text.toString();
  }

  @Override
  public void close() {
    started.forEach(ServerProcess::close);
  }
}
