package dev.ringway.proxy.net;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.metrics.Meters;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.EventExecutor;
import java.io.IOException;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Accepts clients and deals them to the lanes; on closing, drains them. */
public final class Listener implements AutoCloseable {
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(15);

  private final ListenerSettings settings;
  private final Meters meters;
  private final AtomicLong clientIds = new AtomicLong();
  private final EventLoopGroup loops;
  private final Map<EventLoop, Lane> lanes = new HashMap<>();
  private final Map<Lane, ClientProtocol> protocols = new HashMap<>();
  private final Channel socket;

  /**
   * Starts listening.
   *
   * @param workers runs what may block
   * @param protocol makes what serves the clients of one lane
   */
  public Listener(
      ListenerSettings settings,
      Meters meters,
      Executor workers,
      Function<Lane, ClientProtocol> protocol)
      throws IOException {
    this.settings = settings;
    this.meters = meters;
    // Fewer lanes make longer pipelines to each shard, which is where the speed comes from.
    long wanted =
        Math.min(
            Runtime.getRuntime().availableProcessors() / 2,
            settings.maxBufferedBytes() / settings.laneBytes());
    int count = (int) Math.max(1, wanted);
    Threads threads = Threads.start(count, settings.maxConnections());
    this.loops = threads.loops();
    for (EventExecutor loop : loops) {
      Lane lane =
          new Lane(
              (EventLoop) loop,
              threads.transport(),
              meters,
              workers,
              settings.maxBufferedBytes() / count,
              settings.maxValueBytes());
      lanes.put((EventLoop) loop, lane);
      protocols.put(lane, protocol.apply(lane));
    }
    try {
      this.socket = bind(threads.transport());
    } catch (IOException e) {
      loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
      throw e;
    }
    lanes.values().forEach(Lane::start);
  }

  public SocketAddress address() {
    return settings.address() instanceof InetSocketAddress
        ? socket.localAddress()
        : settings.address();
  }

  @Override
  public synchronized void close() {
    if (meters.draining()) {
      return;
    }
    meters.startDraining();
    socket.close().awaitUninterruptibly();
    List<CompletableFuture<Boolean>> drained = lanes.values().stream().map(Lane::drain).toList();
    drained.forEach(
        lane -> lane.completeOnTimeout(false, DRAIN_LIMIT.toSeconds(), TimeUnit.SECONDS).join());
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private void accept(Channel channel) {
    if (settings.tls() != null) {
      channel.pipeline().addLast(settings.tls().newHandler(channel.alloc()));
    }
    Lane lane = Objects.requireNonNull(lanes.get(channel.eventLoop()));
    ClientConnection client =
        new ClientConnection(
            lane,
            channel,
            clientIds.incrementAndGet(),
            Objects.requireNonNull(protocols.get(lane)));
    channel.pipeline().addLast(client);
    lane.add(client);
    meters.add(Meter.CONNECTIONS, 1);
    if (meters.get(Meter.CLIENTS) > settings.maxConnections()) {
      client.turnAway("max number of clients reached");
    } else if (meters.draining()) {
      client.finish();
    }
  }

  private Channel bind(Transport transport) throws IOException {
    if (settings.address() instanceof UnixDomainSocketAddress unix) {
      clearStaleSocket(unix);
    }
    SocketTuning tuning = settings.tuning();
    boolean probes = tuning.keepAlive() && settings.address() instanceof InetSocketAddress;
    ChannelFuture bound =
        transport
            .server(settings.address(), settings.tls() != null)
            .group(loops)
            .option(ChannelOption.SO_BACKLOG, tuning.backlog())
            .childOption(ChannelOption.SO_KEEPALIVE, probes ? true : null)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    accept(channel);
                  }
                })
            .bind(transport.adapt(settings.address()))
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "cannot listen on " + settings.address() + ": " + bound.cause().getMessage(),
          bound.cause());
    }
    if (tuning.permissions() != null
        && settings.address() instanceof UnixDomainSocketAddress unix) {
      Files.setPosixFilePermissions(unix.getPath(), tuning.permissions());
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
