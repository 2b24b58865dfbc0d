package dev.ringway.cli;

import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.proxy.Proxy;
import dev.ringway.proxy.ProxyOptions;
import dev.ringway.testing.CacheServers;
import dev.ringway.testing.Certificates;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import dev.ringway.testing.TextClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

class TopCommandTest {
  @TempDir Path folder;

  @Test
  void theHottestKeyIsShownWithItsNodeToThoseWhoKnowThePassword() throws IOException {
    Path password = Files.writeString(folder.resolve("password"), "hunter2\n");
    try (RedisServer server = RedisServer.start();
        Proxy proxy = start(server, listeningOn(0).password("hunter2"));
        Jedis client = new Jedis("redis://:hunter2@127.0.0.1:" + port(proxy))) {
      int port = port(proxy);
      for (int i = 0; i < 500; i++) {
        client.get(i % 5 == 0 ? "other" + i : "hot\033key");
      }
      assertThat(ringway("top", port).failed()).contains("NOAUTH");
      assertThat(ringway("top", port, "--password-file", password, "--count", 1).ok())
          .containsPattern("% +only +hot.+key")
          .doesNotContain("\033", "other");
    }
  }

  @Test
  void aMemcachedPoolsHottestKeysAreShownWhicheverCommandsUsedThem() {
    try (CacheServers servers = new CacheServers()) {
      Node node =
          Node.of("näher+1").withAddress("memcached://127.0.0.1:" + servers.memcached().port());
      try (Proxy proxy = Proxy.start(Strategy.slots().place(List.of(node)), listeningOn(0));
          TextClient client = new TextClient(port(proxy))) {
        assertThat(ringway("top", port(proxy)).ok()).contains("No key");
        for (int i = 0; i < 300; i++) {
          String binary = "mg YSBiDQo= b q\r\n";
          client.ask("delete one+%\r\n" + binary + "get one+% two\r\n", "END\r\n");
        }
        JsonNode keys = Run.parse(ringway("top", port(proxy), "--format", "json").ok());
        assertThat(keys.findValuesAsText("key"))
            .startsWith("one+%")
            .containsExactlyInAnyOrder("one+%", "two", "a b\r\n");
        assertThat(keys.findValuesAsText("node")).containsOnly("näher+1");
        assertThat(client.ask("stats hotkeys x\r\n")).startsWith("CLIENT_ERROR");
      }
    }
  }

  @Test
  void aProxyIsAskedOverTlsAndOneThatIsNotThereIsAnError() {
    int port = ServerProcess.freePort();
    assertThat(ringway("top", port).failed()).contains("cannot ask the proxy");
    Certificates tls = Certificates.create(folder, "test");
    try (RedisServer server = RedisServer.start();
        Proxy proxy = start(server, listeningOn(port).tls(tls.cert(), tls.key()))) {
      assertThat(ringway("top", port(proxy), "--tls-ca", tls.cert()).ok()).contains("No key");
    }
  }

  private static int port(Proxy proxy) {
    return ((InetSocketAddress) proxy.address()).getPort();
  }

  private static ProxyOptions listeningOn(int port) {
    return ProxyOptions.listeningOn(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
  }

  private static Proxy start(RedisServer server, ProxyOptions options) {
    return Proxy.start(
        Strategy.slots().place(List.of(Node.of("only").withAddress(server.address()))), options);
  }
}
