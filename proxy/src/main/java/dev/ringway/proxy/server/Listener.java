package dev.ringway.proxy.server;

import dev.ringway.store.member.Member;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Accepts clients and deals them to the lanes; on closing, drains them. */
public final class Listener implements AutoCloseable {
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(15);

  /** Enough for a lane to hold one request and one reply of the largest size. */
  private static final long LANE_BYTES = 80 << 20;

  private final Settings settings;
  private final Meters meters = new Meters();
  private final EventLoopGroup loops;
  private final Map<EventLoop, Lane> lanes = new HashMap<>();
  private final Channel socket;
  private final @Nullable StatusServer status;

  public Listener(Member member, Settings settings) {
    this.settings = settings;
    // Fewer lanes make longer pipelines to each shard, which is where the speed comes from.
    long wanted =
        Math.min(
            Runtime.getRuntime().availableProcessors() / 2,
            settings.maxBufferedBytes() / LANE_BYTES);
    int count = (int) Math.max(1, wanted);
    this.loops =
        new MultiThreadIoEventLoopGroup(
            count, new DefaultThreadFactory("ringway-proxy"), Transport.io());
    Scripts scripts = new Scripts();
    for (EventExecutor loop : loops) {
      lanes.put(
          (EventLoop) loop,
          new Lane(
              (EventLoop) loop,
              member,
              settings,
              meters,
              scripts,
              settings.maxBufferedBytes() / count));
    }
    try {
      this.socket = bind(settings, loops, lanes);
      InetSocketAddress metrics = settings.metrics();
      this.status = metrics == null ? null : new StatusServer(metrics, meters, member);
    } catch (IOException e) {
      loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
      throw new UncheckedIOException(e.getMessage(), e);
    }
    lanes.values().forEach(Lane::start);
  }

  public SocketAddress address() {
    return settings.address() instanceof InetSocketAddress
        ? socket.localAddress()
        : settings.address();
  }

  public Optional<InetSocketAddress> metricsAddress() {
    return Optional.ofNullable(status).map(StatusServer::address);
  }

  @Override
  public synchronized void close() {
    if (meters.draining) {
      return;
    }
    meters.draining = true;
    socket.close().awaitUninterruptibly();
    List<CompletableFuture<Boolean>> drained = lanes.values().stream().map(Lane::drain).toList();
    drained.forEach(
        lane -> lane.completeOnTimeout(false, DRAIN_LIMIT.toSeconds(), TimeUnit.SECONDS).join());
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    if (status != null) {
      status.close();
    }
  }

  private static Channel bind(Settings settings, EventLoopGroup loops, Map<EventLoop, Lane> lanes)
      throws IOException {
    if (settings.address() instanceof UnixDomainSocketAddress unix) {
      clearStaleSocket(unix);
    }
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channelFactory(Transport.server(settings.address()))
            .childOption(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    Objects.requireNonNull(lanes.get(channel.eventLoop())).accept(channel);
                  }
                })
            .bind(Transport.adapt(settings.address()))
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "cannot listen on " + settings.address() + ": " + bound.cause().getMessage(),
          bound.cause());
    }
    return bound.channel();
  }

  /**
   * Binding would delete whatever is at the path, so only a socket that nobody serves may be there.
   */
  private static void clearStaleSocket(UnixDomainSocketAddress address) throws IOException {
    if (Files.exists(address.getPath())) {
      if (!Files.readAttributes(address.getPath(), BasicFileAttributes.class).isOther()
          || answers(address)) {
        throw new IOException("cannot listen on " + address + ": it is in use");
      }
      Files.delete(address.getPath());
    }
  }

  private static boolean answers(UnixDomainSocketAddress address) {
    try (SocketChannel channel = SocketChannel.open(address)) {
      return channel.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
