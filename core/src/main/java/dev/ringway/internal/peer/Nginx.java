package dev.ringway.internal.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Guarantee;
import dev.ringway.Hash;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Settings;
import dev.ringway.internal.ring.RingBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** nginx's {@code hash ... consistent}. Each of a server's points is a CRC of the one before. */
public final class Nginx extends Peer {
  private static final int POINTS = 160;
  private static final String UNIX = "unix:";

  public Nginx() {
    super("nginx", allBut(Guarantee.ORDER_INDEPENDENT));
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS.withHash(Hash.named("crc32"));
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    RingBuilder ring = new RingBuilder(Integer.SIZE, (long) POINTS * wholeWeights(nodes));
    for (int owner : firstListedWins(nodes)) {
      byte[] server = hostAndPort(nodes.get(owner).name()).getBytes(UTF_8);
      byte[] label = Arrays.copyOf(server, server.length + Integer.BYTES);
      ByteBuffer previous = ByteBuffer.wrap(label).order(ByteOrder.LITTLE_ENDIAN);
      for (int left = POINTS * (int) nodes.get(owner).weight(); left > 0; left--) {
        long point = values.hash().hash(label, 0, label.length);
        ring.add(point, owner);
        previous.putInt(server.length, (int) point);
      }
    }
    return ring.build();
  }

  /** Returns the host, a zero and the port, which is empty unless only digits follow a colon. */
  private static String hostAndPort(String name) {
    if (name.regionMatches(true, 0, UNIX, 0, UNIX.length())) {
      return name.substring(UNIX.length()) + '\0';
    }
    int colon = name.lastIndexOf(':');
    String port = name.substring(colon + 1);
    return colon >= 0 && port.chars().allMatch(c -> c >= '0' && c <= '9')
        ? name.substring(0, colon) + '\0' + port
        : name + '\0';
  }
}
