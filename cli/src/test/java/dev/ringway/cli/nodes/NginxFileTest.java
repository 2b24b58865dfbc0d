package dev.ringway.cli.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.SavedForm;
import dev.ringway.testing.Programs;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NginxFileTest {
  private static final String CONFIGURATION =
      """
      http {
        log_format main '{"uri": "${request_uri}"; # kept}';
        upstream plain { server web:80; }
        upstream caches
        {
          # 缓存; server commented:80;
          hash ${host}$uri consistent;
          server cache-a:80 weight=2 max_fails=3;  # the big one
          server "cache-b:80";
          server cache-c:80 down;
          server unix:/run/cache.sock;
          keepalive 8;
        }
      }
      """;

  @ParameterizedTest
  @EnumSource
  void takesTheServersOfTheOnlyConsistentUpstream(SavedForm form) {
    NodeSet set = new NodeSource(form.save(CONFIGURATION), null, null).read("-");

    assertThat(set.strategy()).contains(Strategy.named("nginx"));
    assertThat(set.nodes())
        .containsExactly(
            Node.of("cache-a:80", 2), Node.of("cache-b:80"), Node.of("unix:/run/cache.sock"));
  }

  @Test
  void aFaultIsNamed() {
    String two =
        "upstream a { hash $x consistent; server a; }\nupstream b { hash $x consistent; server b; }";

    assertThat(read("user www; " + two.replace("\n", " "), "b").nodes())
        .containsExactly(Node.of("b"));
    assertThatThrownBy(() -> read(two, null)).hasMessageContaining("--upstream from 'a', 'b'");
    assertThatThrownBy(() -> read(CONFIGURATION, "plain"))
        .hasMessageContainingAll("line 3", "no 'hash ... consistent'");
    assertThatThrownBy(
            () -> read("upstream a {\nhash $x consistent;\nserver a\nserver b;\n}", null))
        .hasMessageContaining("line 3: a ';' is missing");
    assertThatThrownBy(() -> read("upstream a {\nhash $x consistent;\ninclude more;\n}", null))
        .hasMessageContaining("line 3: includes are not followed");
    assertThatThrownBy(() -> read("upstream a {\nserver a;", null))
        .hasMessageContaining("never closed");
    assertThatThrownBy(() -> read("http {\n".repeat(100), null))
        .hasMessageContaining("limit of 64");
    assertThatThrownBy(() -> read("http {\n}", null)).hasMessageContaining("no upstream");
  }

  @Test
  void downAndRepeatedServersPlaceKeysAsTheRealNginxDoes() throws IOException {
    String nginx = Programs.require("nginx");
    try (ServerProcess server =
        ServerProcess.start(
            (folder, port) -> {
              Files.writeString(folder.resolve("nginx.conf"), servingItself(folder, port));
              return List.of(nginx, "-p", folder.toString(), "-c", "nginx.conf", "-e", "stderr");
            })) {
      NodeSet set = read(servingItself(server.folder(), server.port()), null);
      Placement placement = set.place(set.strategy().orElseThrow());

      assertThat(set.nodes()).hasSize(3);
      for (int key = 0; key < 200; key++) {
        try (Socket client = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
          client.setSoTimeout(30_000);
          client
              .getOutputStream()
              .write(("GET /" + key + " HTTP/1.0\r\n\r\n").getBytes(StandardCharsets.UTF_8));
          assertThat(new String(client.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
              .contains("X-Node: " + placement.locate("/" + key).name() + "\r\n");
        }
      }
    }
  }

  private static String servingItself(Path folder, int port) {
    return """
        daemon off; master_process off; pid nginx.pid; user root;
        events {}
        http {
          access_log off;
          client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t;
          uwsgi_temp_path t; scgi_temp_path t;
          upstream ring {
            hash $uri consistent;
            server unix:HOME/a weight=2;
            server unix:HOME/b down;
            server unix:HOME/c;
            server unix:HOME/d;
            server unix:HOME/c weight=3;
          }
          server { listen unix:HOME/a; listen unix:HOME/c; listen unix:HOME/d; return 200; }
          server {
            listen 127.0.0.1:PORT;
            location / { proxy_pass http://ring; add_header X-Node $upstream_addr; }
          }
        }
        """
        .replace("HOME", folder.toString())
        .replace("PORT", "" + port);
  }

  private static NodeSet read(String file, String upstream) {
    return new NodeSource(SavedForm.CLEAN.save(file), null, upstream).read("-");
  }
}
