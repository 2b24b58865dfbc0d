package dev.ringway.redis;

import java.net.InetSocketAddress;
import java.net.SocketAddress;

/**
 * One server to connect to.
 *
 * @param host the name that its certificate must have, or the path of its socket
 * @param address where that name was found
 */
public record Endpoint(String host, int port, SocketAddress address) {
  /** Looks a host up, and may block. */
  static Endpoint of(String host, int port) {
    return new Endpoint(host, port, new InetSocketAddress(host, port));
  }

  /** Returns the numeric address and the port, or the socket's path. */
  @Override
  public String toString() {
    if (address instanceof InetSocketAddress inet) {
      String numeric = inet.isUnresolved() ? host : inet.getAddress().getHostAddress();
      return join(numeric, port);
    }
    return host;
  }

  static String join(String host, Object port) {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
