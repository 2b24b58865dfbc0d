package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.Slow;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class NativeMemoryTest {
  @Test
  void proxiesThatCloseOrFailToStartLeaveFreedMemoryAlone(@TempDir Path temp)
      throws URISyntaxException {
    String source = Path.of(getClass().getResource("/quarantine.c").toURI()).toString();
    String library = temp.resolve("quarantine.so").toString();
    Programs.run(
        List.of(Programs.require("gcc"), "-O2", "-shared", "-fPIC", "-o", library, source));
    try (RedisServer server = RedisServer.start()) {
      int rounds = 100 * Integer.getInteger("ringway.rounds", 1);
      List<String> command = new ArrayList<>(List.of("env", "LD_PRELOAD=" + library));
      command.addAll(Programs.java(Churn.class, server.address(), "" + rounds));
      assertThat(Programs.run(command)).contains("blocks written after free: 0\n");
      assertThat(server.cli("GET", "rounds")).isEqualTo("" + rounds);
    }
  }

  /** Starts and closes proxies, eight at a time, each with a client that is still connected. */
  static final class Churn {
    private Churn() {}

    public static void main(String[] arguments) {
      Placement shard = Strategy.slots().place(List.of(Node.of("a").withAddress(arguments[0])));
      ExecutorService threads = Executors.newFixedThreadPool(8);
      try {
        Stream.generate(() -> CompletableFuture.runAsync(() -> round(shard), threads))
            .limit(Integer.parseInt(arguments[1]))
            .toList()
            .forEach(CompletableFuture::join);
      } finally {
        threads.shutdownNow();
      }
    }

    private static void round(Placement shard) {
      Proxy proxy = Proxy.start(shard, ProxyOptions.listeningOn(ProxiedCluster.ANY_PORT));
      try (Talk talk = new Talk(ProxiedCluster.port(proxy));
          proxy) {
        talk.ask("INCR rounds");
        assertThatThrownBy(() -> Proxy.start(shard, ProxyOptions.listeningOn(proxy.address())))
            .hasMessageContaining("in use");
      }
    }
  }
}
