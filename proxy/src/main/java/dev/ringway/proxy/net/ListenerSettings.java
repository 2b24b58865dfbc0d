package dev.ringway.proxy.net;

import io.netty.handler.ssl.SslContext;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** Where clients connect, and how many of them and of their bytes there may be. */
public record ListenerSettings(
    SocketAddress address, @Nullable SslContext tls, int maxConnections, long maxBufferedBytes) {}
