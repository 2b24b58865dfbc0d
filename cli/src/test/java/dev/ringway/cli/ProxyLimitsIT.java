package dev.ringway.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.CacheServers;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** The proxy as the launcher starts it, at the limits of its memory. */
class ProxyLimitsIT {
  private static final int HUGE = 100_000_000;

  private final CacheServers servers = new CacheServers();
  private final byte[] value = new byte[HUGE];
  @TempDir Path folder;

  @BeforeEach
  void fillValue() {
    new SplittableRandom(1).nextBytes(value);
  }

  @AfterEach
  void stop() {
    servers.close();
  }

  @Test
  void aRedisValueOfAHundredMegabytesPassesWithTheHeapThatTheProxyAsksFor() throws IOException {
    byte[] key = {'k'};
    try (RedisServer redis = RedisServer.start()) {
      ServerProcess proxy = large("redis: true\n" + CacheServers.servers(List.of(redis.process())));
      try (Jedis client = new Jedis("127.0.0.1", proxy.port(), 60_000)) {
        assertThat(client.set(key, value)).isEqualTo("OK");
        assertThat(Arrays.equals(client.get(key), value)).isTrue();
        assertThat(Arrays.equals(client.mget(key, new byte[0]).get(0), value)).isTrue();
      }
    }
  }

  @Test
  void soDoesOneOfMemcached() throws IOException {
    ServerProcess memcached = servers.memcached("-I", "128m", "-m", "512");
    ServerProcess proxy = large(CacheServers.servers(List.of(memcached)));
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), proxy.port())) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(("set k 0 0 " + HUGE + "\r\n").getBytes(US_ASCII));
      socket.getOutputStream().write(value);
      socket.getOutputStream().write("\r\nget k\r\nget k absent\r\n".getBytes(US_ASCII));
      InputStream in = socket.getInputStream();
      expect(in, "STORED\r\n");
      for (int get = 0; get < 2; get++) {
        expect(in, "VALUE k 0 " + HUGE + "\r\n");
        assertThat(Arrays.equals(in.readNBytes(HUGE), value)).isTrue();
        expect(in, "\r\nEND\r\n");
      }
    }
  }

  private static void expect(InputStream in, String text) throws IOException {
    assertThat(new String(in.readNBytes(text.length()), US_ASCII)).isEqualTo(text);
  }

  private ServerProcess large(String pool) throws IOException {
    Path launcher = Launcher.installIn(folder);
    return servers.start(
        (dir, port) -> {
          Files.writeString(dir.resolve("pool.yml"), CacheServers.pool(pool, port));
          List<String> command = new ArrayList<>(List.of("env", "JAVA_OPTS=-Xmx768m"));
          command.add("JAVA_HOME=" + System.getProperty("java.home"));
          command.addAll(List.of("" + launcher, "proxy", "-c", "pool.yml", "--max-value", "96"));
          return command;
        });
  }
}
