package dev.ringway.proxy;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.testing.ServerProcess;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;

/** Proxies for the pools that {@code CacheServers.servers} describes to twemproxy. */
final class FixedPools {
  private FixedPools() {}

  static ProxyOptions onLoopback() {
    return ProxyOptions.listeningOn(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
  }

  static Proxy start(
      String strategy, String scheme, List<ServerProcess> servers, ProxyOptions options) {
    List<Node> nodes =
        IntStream.range(0, servers.size())
            .mapToObj(
                i ->
                    Node.of("n" + i, i + 1)
                        .withAddress(scheme + "://127.0.0.1:" + servers.get(i).port()))
            .toList();
    return Proxy.start(Strategy.named(strategy).place(nodes), options);
  }

  static int port(Proxy proxy) {
    return ((InetSocketAddress) proxy.address()).getPort();
  }
}
