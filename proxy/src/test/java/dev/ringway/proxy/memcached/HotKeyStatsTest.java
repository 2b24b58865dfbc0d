package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.proxy.net.MalformedException;
import io.netty.channel.unix.DomainSocketAddress;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.junit.jupiter.api.Test;

class HotKeyStatsTest {
  @Test
  void onlyAClientOnThisMachineIsTold() throws MalformedException, UnknownHostException {
    byte[] line = "stats hotkeys 5\r\n".getBytes(US_ASCII);
    RequestFramer framer = new RequestFramer(1024);
    framer.frame(line, 0, line.length);
    Request request = framer.request();
    InetAddress far = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1});

    assertThat(HotKeyStats.refusal(request, new InetSocketAddress(far, 1))).contains("loopback");
    assertThat(
            HotKeyStats.refusal(
                request, new InetSocketAddress(InetAddress.getLoopbackAddress(), 1)))
        .isNull();
    assertThat(HotKeyStats.refusal(request, new DomainSocketAddress(""))).isNull();
  }
}
