package dev.ringway.proxy.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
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
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;

/** Epoll where it is present and NIO elsewhere, over TCP or a Unix socket. */
final class Transport {
  private static final boolean EPOLL = Epoll.isAvailable();

  private Transport() {}

  static IoHandlerFactory io() {
    return EPOLL
        ? thread -> new SteadyEpoll(EpollIoHandler.newFactory().newHandler(thread))
        : NioIoHandler.newFactory();
  }

  static ChannelFactory<ServerChannel> server(SocketAddress address) {
    if (address instanceof UnixDomainSocketAddress) {
      return EPOLL ? EpollServerDomainSocketChannel::new : NioServerDomainSocketChannel::new;
    }
    return EPOLL ? EpollServerSocketChannel::new : NioServerSocketChannel::new;
  }

  static ChannelFactory<Channel> client(SocketAddress address) {
    if (address instanceof UnixDomainSocketAddress) {
      return EPOLL ? EpollDomainSocketChannel::new : NioDomainSocketChannel::new;
    }
    return EPOLL ? EpollSocketChannel::new : NioSocketChannel::new;
  }

  static SocketAddress adapt(SocketAddress address) {
    return EPOLL && address instanceof UnixDomainSocketAddress unix
        ? new DomainSocketAddress(unix.getPath().toString())
        : address;
  }
}
