package dev.ringway.faults.schedules;

import dev.ringway.Node;
import dev.ringway.faults.Backend;
import dev.ringway.faults.Host;
import dev.ringway.store.member.Backends;
import dev.ringway.testing.ZooKeeperServer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A site on real servers and ZooKeeper. A node's replica is another way to the same server. */
final class RealSite implements Site, AutoCloseable {
  private final Deque<AutoCloseable> cleanUp = new ArrayDeque<>();
  private final List<Host> hosts;
  private final String location;

  RealSite(Backend backend) {
    hosts = backend.start(3, cleanUp::push);
    ZooKeeperServer zooKeeper = new ZooKeeperServer();
    cleanUp.push(zooKeeper);
    location = zooKeeper.location("/schedules");
  }

  @Override
  public Backends backends() {
    return Backends.at(location, TIMING);
  }

  @Override
  public Node node(int index) {
    return hosts.get(index).node();
  }

  @Override
  public Node replicaOf(Node node) {
    return hosts.get(Integer.parseInt(node.name().substring(1))).moved(node);
  }

  @Override
  public void retire(Node former) {}

  @Override
  public void close() {
    for (AutoCloseable resource : cleanUp) {
      try {
        resource.close();
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }
  }
}
