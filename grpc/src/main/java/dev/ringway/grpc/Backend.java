package dev.ringway.grpc;

import dev.ringway.Node;
import io.grpc.EquivalentAddressGroup;
import java.net.InetSocketAddress;
import java.net.SocketAddress;

/** A server as one resolution describes it. Its connection may outlive that. */
record Backend(Node node, Connection connection) {
  static Node describe(EquivalentAddressGroup group) {
    Node given = group.getAttributes().get(RingwayLoadBalancerProvider.NODE);
    return given != null ? given : Node.of(name(group.getAddresses().get(0)));
  }

  boolean isReady() {
    return connection.isReady();
  }

  /** Returns whether the server is ready, or worth waiting for. */
  boolean mayServe() {
    return !connection.hasFailed();
  }

  /** Prefers the number, because DNS gives all servers of a service the same host name. */
  private static String name(SocketAddress address) {
    if (address instanceof InetSocketAddress inet) {
      String host = inet.isUnresolved() ? inet.getHostString() : inet.getAddress().getHostAddress();
      return host + ":" + inet.getPort();
    }
    return address.toString();
  }
}
