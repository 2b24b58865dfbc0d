package dev.ringway.proxy.memcached;

import dev.ringway.Node;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code memcached://HOST:PORT} or {@code memcached+unix:///PATH}.
 *
 * @param host a name, an IP address, or a socket's path
 * @param port 0 for a socket
 */
public record MemcachedAddress(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("memcached\\+unix://(/.+)|memcached://([^/@]+):(\\d{1,5})");

  /** Returns whether a node is meant to be a memcached server. */
  public static boolean claims(Node node) {
    return node.address().orElse("").startsWith("memcached");
  }

  /** Returns a node's address, or throws if it is not one of memcached. */
  public static MemcachedAddress of(Node node) {
    Matcher parts = FORM.matcher(node.address().orElse(""));
    if (parts.matches() && parts.group(1) != null) {
      return new MemcachedAddress(parts.group(1), 0);
    }
    int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    if (port < 1 || port > 65_535) {
      throw new IllegalArgumentException(
          "node '%s' is in a memcached pool, and needs the address memcached://HOST:PORT or memcached+unix:///PATH"
              .formatted(node.name()));
    }
    return new MemcachedAddress(parts.group(2), port);
  }

  /** Looks the host up, which may block. */
  SocketAddress resolve() {
    return port == 0 ? UnixDomainSocketAddress.of(host) : new InetSocketAddress(host, port);
  }
}
