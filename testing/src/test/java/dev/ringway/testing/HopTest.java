package dev.ringway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.testing.Hop.Way;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class HopTest {
  @RegisterExtension final RedisServers servers = new RedisServers();
  private RedisServer redis;
  private Hop hop;

  @BeforeEach
  void start() {
    redis = servers.start();
    hop = Hop.before(redis.port());
  }

  @AfterEach
  void stop() {
    if (hop != null) {
      hop.close();
    }
  }

  @Test
  void aHeldRequestArrivesAfterItsSenderHasResetTheConnection() throws IOException {
    var held = hop.holdRequest("INCR");
    try (Socket client = connect(hop.port())) {
      assertThat(call(client, "PING", 7)).isEqualTo("+PONG\r\n");
      assertNoReply(client, "INCR n");
      held.join();
      client.setSoLinger(true, 0);
    }
    assertThat(redis.cli("GET", "n")).isEmpty();
    hop.heal();
    Await.until("it arrives", () -> redis.cli("GET", "n").equals("1"));
    Await.until("the close follows", () -> redis.cli("CLIENT", "LIST").lines().count() == 1);
  }

  @Test
  void aRequestWhoseReplyIsDroppedIsApplied() throws IOException {
    var dropped = hop.dropReplyTo("INCR");
    try (Socket client = connect(hop.port())) {
      assertNoReply(client, "INCR n");
      dropped.join();
      Await.until("it arrives", () -> redis.cli("GET", "n").equals("1"));
      hop.heal();
      assertThatThrownBy(() -> call(client, "PING", 7)).isInstanceOf(SocketException.class);
    }
  }

  @Test
  void aPartitionHoldsNewConnectionsToEveryServer() throws IOException {
    RedisServer other = servers.start();
    int port = hop.alsoBefore(other.port());
    hop.partition();
    try (Socket client = connect(port)) {
      assertNoReply(client, "INCR n");
      assertThat(other.cli("CLIENT", "LIST").lines()).hasSize(1);
      hop.heal();
      assertThat(call(client, "PING", 11)).isEqualTo(":1\r\n+PONG\r\n");
    }
  }

  @Test
  void aDelayedLinkCarriesMoreThanItsQueueHolds() throws IOException {
    int size = 40 << 20;
    redis.cli("SETRANGE", "big", "" + (size - 1), "x");
    hop.delay(Way.REPLIES, Duration.ofMillis(50));
    try (Socket client = connect(hop.port())) {
      long start = System.nanoTime();
      call(client, "PING", 7);
      assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(49));
      assertThat(call(client, "GET big", size + 13).endsWith("\0x\r\n")).isTrue();
    }
  }

  private static Socket connect(int port) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(60_000);
    return socket;
  }

  private static void assertNoReply(Socket client, String command) throws IOException {
    client.setSoTimeout(200);
    assertThatThrownBy(() -> call(client, command, 1)).isInstanceOf(SocketTimeoutException.class);
    client.setSoTimeout(60_000);
  }

  private static String call(Socket client, String command, int length) throws IOException {
    client.getOutputStream().write((command + "\r\n").getBytes(UTF_8));
    return new String(client.getInputStream().readNBytes(length), UTF_8);
  }
}
