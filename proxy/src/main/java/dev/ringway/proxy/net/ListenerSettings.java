package dev.ringway.proxy.net;

import io.netty.handler.ssl.SslContext;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** Where clients connect, and how many of them and of their bytes there may be. */
public record ListenerSettings(
    SocketAddress address,
    SocketTuning tuning,
    @Nullable SslContext tls,
    int maxConnections,
    long maxBufferedBytes,
    int maxValueBytes) {
  /** Returns what a lane needs to hold one request and one reply of the largest size. */
  public long laneBytes() {
    return Math.max(80 << 20, 5L * maxValueBytes / 2);
  }
}
