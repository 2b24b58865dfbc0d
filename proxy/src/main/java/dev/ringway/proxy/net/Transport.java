package dev.ringway.proxy.net;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelOption;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringBufferRingConfig;
import io.netty.channel.uring.IoUringChannelOption;
import io.netty.channel.uring.IoUringDomainSocketChannel;
import io.netty.channel.uring.IoUringFixedBufferRingAllocator;
import io.netty.channel.uring.IoUringIoHandler;
import io.netty.channel.uring.IoUringIoHandlerConfig;
import io.netty.channel.uring.IoUringServerDomainSocketChannel;
import io.netty.channel.uring.IoUringServerSocketChannel;
import io.netty.channel.uring.IoUringSocketChannel;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the system is asked to read and write TCP and Unix sockets. The cheapest way comes first. */
public enum Transport {
  /** Makes one system call for all reads and writes of a round, where the others make one each. */
  IO_URING,
  EPOLL,
  NIO;

  /** The system property that names the transport to use. */
  public static final String PROPERTY = "ringway.proxy.transport";

  private static final short BUFFER_GROUP = 1;
  private static final short BUFFERS = 32;
  private static final int SUBMISSIONS = 512;
  private static final int MAX_COMPLETIONS = 1 << 15;

  /** Returns the transports to try in turn: the one that the user named, or all that are here. */
  static List<Transport> candidates() {
    String named = System.getProperty(PROPERTY, "");
    if (named.isEmpty()) {
      return Stream.of(values()).filter(Transport::available).toList();
    }
    Transport chosen =
        Stream.of(values())
            .filter(transport -> transport.toString().equals(named))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        PROPERTY + " must be one of " + Arrays.toString(values())));
    if (!chosen.available()) {
      throw new IllegalArgumentException(
          PROPERTY + " is " + named + ", which this system does not offer");
    }
    return List.of(chosen);
  }

  /**
   * Returns whether it can be used here. For io_uring, Netty's system properties must be set so:
   *
   * <ul>
   *   <li>No I/O wait, which takes Linux 6.15. Otherwise each idle thread shows as a processor that
   *       waits for a disk, and sets off alarms.
   *   <li>No multishot reads. They go on delivering after a client has been paused, so clients that
   *       flood a slow shard would fill the buffers and be disconnected.
   * </ul>
   */
  public boolean available() {
    return switch (this) {
      case IO_URING ->
          Boolean.getBoolean("io.netty.iouring.enterNoIoWaitEnabled")
              && IoUring.isAvailable()
              && IoUring.isRegisterBufferRingIncSupported()
              && IoUring.isIoringEnterNoIoWaitEnabled()
              && !IoUring.isRecvMultishotEnabled();
      case EPOLL -> Epoll.isAvailable();
      case NIO -> true;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns what runs a thread that may have this many clients. */
  IoHandlerFactory io(int clients) {
    return switch (this) {
      case IO_URING -> thread -> new TidyUring(rings(clients).newHandler(thread));
      case EPOLL -> thread -> new SteadyEpoll(EpollIoHandler.newFactory().newHandler(thread));
      case NIO -> NioIoHandler.newFactory();
    };
  }

  /**
   * Returns the means to listen on this address, once it is {@linkplain #adapt adapted}.
   *
   * @param tls whether clients speak TLS. The start of a record would hold on to a whole shared
   *     buffer, so they read into their own.
   */
  ServerBootstrap server(SocketAddress address, boolean tls) {
    boolean unix = address instanceof UnixDomainSocketAddress;
    ChannelFactory<ServerChannel> channels =
        switch (this) {
          case IO_URING ->
              unix ? IoUringServerDomainSocketChannel::new : IoUringServerSocketChannel::new;
          case EPOLL -> unix ? EpollServerDomainSocketChannel::new : EpollServerSocketChannel::new;
          case NIO -> unix ? NioServerDomainSocketChannel::new : NioServerSocketChannel::new;
        };
    return new ServerBootstrap()
        .channelFactory(channels)
        // Netty's NIO cannot keep a Unix socket half open, and would say so for every client.
        .childOption(ChannelOption.ALLOW_HALF_CLOSURE, (unix && this == NIO) ? null : true)
        .childOption(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
        .childOption(IoUringChannelOption.IO_URING_BUFFER_GROUP_ID, tls ? null : bufferGroup());
  }

  /** Returns the means to connect to this address, once it is {@linkplain #adapt adapted}. */
  Bootstrap client(SocketAddress address) {
    boolean unix = address instanceof UnixDomainSocketAddress;
    ChannelFactory<Channel> channels =
        switch (this) {
          case IO_URING -> unix ? IoUringDomainSocketChannel::new : IoUringSocketChannel::new;
          case EPOLL -> unix ? EpollDomainSocketChannel::new : EpollSocketChannel::new;
          case NIO -> unix ? NioDomainSocketChannel::new : NioSocketChannel::new;
        };
    return new Bootstrap()
        .channelFactory(channels)
        .option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
        .option(IoUringChannelOption.IO_URING_BUFFER_GROUP_ID, bufferGroup());
  }

  SocketAddress adapt(SocketAddress address) {
    return this != NIO && address instanceof UnixDomainSocketAddress unix
        ? new DomainSocketAddress(unix.getPath().toString())
        : address;
  }

  private @Nullable Short bufferGroup() {
    return this == IO_URING ? BUFFER_GROUP : null;
  }

  private static IoHandlerFactory rings(int clients) {
    return IoUringIoHandler.newFactory(
        new IoUringIoHandlerConfig()
            .setRingSize(SUBMISSIONS)
            .setCqSize(completions(clients))
            .setBufferRingConfig(buffers()));
  }

  /** One round may write to every client. The kernel wants a power of two. */
  private static int completions(int clients) {
    return (int) Math.min(MAX_COMPLETIONS, 2 * Long.highestOneBit(clients + 2L * SUBMISSIONS));
  }

  /** The kernel reads into buffers that a thread's sockets share, so an idle socket holds none. */
  private static IoUringBufferRingConfig buffers() {
    return IoUringBufferRingConfig.builder()
        .bufferGroupId(BUFFER_GROUP)
        .bufferRingSize(BUFFERS)
        .batchSize(BUFFERS / 2)
        .incremental(true)
        .allocator(
            new IoUringFixedBufferRingAllocator(PooledByteBufAllocator.DEFAULT, Lane.READ_BYTES))
        .build();
  }
}
