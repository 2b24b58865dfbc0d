package dev.ringway.faults;

import dev.ringway.Node;
import dev.ringway.testing.Hop;
import dev.ringway.testing.ServerProcess;

/**
 * A node that a cluster may have. Unless it is embedded, it has a server, which two addresses reach
 * through one hop.
 *
 * @param alias the same node at its other address
 * @param direct the address that goes round the hop
 */
public record Host(Node node, Node alias, String direct, ServerProcess server, Hop hop) {
  static Host embedded(String name) {
    return new Host(Node.of(name), null, null, null, null);
  }

  /** Puts a hop before the port of an address. */
  static Host at(String name, String address, ServerProcess server) {
    int port = Integer.parseInt(address.replaceFirst(".*?127\\.0\\.0\\.1:(\\d+).*", "$1"));
    Hop hop = Hop.before(port);
    return new Host(
        Node.of(name).withAddress(address.replace(":" + port, ":" + hop.port())),
        Node.of(name).withAddress(address.replace(":" + port, ":" + hop.alsoBefore(port))),
        address,
        server,
        hop);
  }

  /** Returns the node at the address that this one does not have. */
  public Node moved(Node now) {
    return now.address().equals(node.address()) ? alias : node;
  }
}
