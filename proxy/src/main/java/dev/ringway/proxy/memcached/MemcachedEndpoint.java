package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.proxy.net.Handshake;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.ReplyScanner;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.store.spi.ShardContext;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** One connection to a memcached server, which begins by asking for its version. */
final class MemcachedEndpoint implements ShardEndpoint, Handshake {
  private static final String VERSION = "VERSION ";

  private final ShardContext context;
  private final Consumer<String> versions;

  MemcachedEndpoint(ShardContext context, Consumer<String> versions) {
    this.context = context;
    this.versions = versions;
  }

  @Override
  public String name() {
    return context.node().name();
  }

  @Override
  public String says(String problem) {
    return context.says(problem);
  }

  @Override
  public ReplyScanner newScanner() {
    return new ReplyFramer();
  }

  @Override
  public Handshake newHandshake() {
    return this;
  }

  /** A fixed pool has no fence. */
  @Override
  public void advance(ShardConnection connection, long epoch, InFlight earlier) {}

  @Override
  public Target locate() {
    MemcachedAddress address = MemcachedAddress.of(context.node());
    SocketAddress resolved = address.resolve();
    if (resolved instanceof InetSocketAddress inet && inet.isUnresolved()) {
      throw context.failure("is unreachable: its host is unknown");
    }
    return new Target(resolved, address.host(), address.port(), Optional.empty(), Optional.empty());
  }

  @Override
  public List<byte[]> commands() {
    return List.of("version\r\n".getBytes(ISO_8859_1));
  }

  @Override
  public Optional<String> problem(int command, byte[] reply) {
    String line = new String(reply, ISO_8859_1).strip();
    if (!line.startsWith(VERSION)) {
      return Optional.of("does not answer like memcached: " + line);
    }
    versions.accept(line.substring(VERSION.length()));
    return Optional.empty();
  }

  @Override
  public long lowestEpoch(List<byte[]> replies) {
    return 0;
  }
}
