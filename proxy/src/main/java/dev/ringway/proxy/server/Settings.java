package dev.ringway.proxy.server;

import io.netty.handler.ssl.SslContext;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A proxy's options, checked.
 *
 * @param fenced whether the shards belong to a cluster, and so have markers to obey
 */
public record Settings(
    SocketAddress address,
    @Nullable String password,
    @Nullable SslContext tls,
    @Nullable InetSocketAddress metrics,
    Duration timeout,
    int maxConnections,
    long maxBufferedBytes,
    boolean fenced) {

  @Override
  public String toString() {
    return "proxy on " + address;
  }
}
