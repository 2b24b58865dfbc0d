package dev.ringway.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.testing.Programs;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One real nginx is both the balancer and, on other loopback ports and sockets, its upstreams. */
class NginxTest {
  private static final Pattern CHOSEN = Pattern.compile("(?s)HTTP/1.1 204 .*X-Node: (\\S+)");
  private static final String CONFIGURATION =
      """
      daemon off;
      user root; # Not every build knows its default group, and none changes user without workers.
      master_process off;
      pid nginx.pid;
      events {}
      http {
        access_log off;
        client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
        uwsgi_temp_path .; scgi_temp_path .;
        upstream ring { hash $http_x_key consistent; %s }
        server { %s return 204; }
        server {
          listen 127.0.0.1:%d;
          location / { proxy_pass http://ring; add_header X-Node $upstream_addr; }
        }
      }
      """;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void eachRequestReachesTheUpstreamThatRingwayNames(int seed) throws IOException {
    String program = Programs.require("nginx");
    Draws draws = new Draws(seed);
    List<Node> nodes = new ArrayList<>();
    ServerProcess.Setup setup =
        (folder, port) -> {
          nodes.addAll(
              draws.nodes(
                  draws.random.nextInt(2, 20), 2 * seed - 1, () -> upstream(draws, folder, port)));
          StringBuilder servers = new StringBuilder();
          StringBuilder listens = new StringBuilder();
          for (Node node : nodes) {
            servers.append("server %s weight=%d; ".formatted(node.name(), (int) node.weight()));
            listens.append("listen %s; ".formatted(node.name()));
          }
          Path file = folder.resolve("nginx.conf");
          Files.writeString(file, CONFIGURATION.formatted(servers, listens, port));
          return List.of(program, "-e", "stderr", "-p", folder.toString(), "-c", file.toString());
        };
    try (ServerProcess nginx = ServerProcess.start(setup)) {
      Placement placement = Strategy.named("nginx").place(nodes);
      for (String key : draws.keys(400, Draws.PRINTABLE)) {
        assertThat(placement.locate(key).name()).as(key).isEqualTo(ask(nginx.port(), key));
      }
    }
  }

  private static String upstream(Draws draws, Path folder, int taken) {
    int port = ServerProcess.freePort();
    return draws.random.nextInt(4) == 0 || port == taken
        ? "unix:" + folder.resolve(draws.text(5, "abcdef"))
        : "127.0.0.1:" + port;
  }

  private static String ask(int port, String key) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(60_000);
      socket
          .getOutputStream()
          .write(("GET / HTTP/1.0\r\nX-Key: " + key + "\r\n\r\n").getBytes(UTF_8));
      String reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
      Matcher chosen = CHOSEN.matcher(reply);
      assertThat(chosen.lookingAt()).as(reply).isTrue();
      return chosen.group(1);
    }
  }
}
