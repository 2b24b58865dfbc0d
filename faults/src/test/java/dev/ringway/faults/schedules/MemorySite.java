package dev.ringway.faults.schedules;

import dev.ringway.Node;
import dev.ringway.store.member.Backends;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.Shard.Tracking;
import dev.ringway.store.spi.ShardContext;
import java.util.HashMap;
import java.util.Map;

/** A site in memory, whose keys are copied or pulled as its shards' tracking decides. */
final class MemorySite implements Site {
  private final Tracking tracking;
  private final MemoryRegistry registry = new MemoryRegistry();
  private final Map<String, MemoryServer> servers = new HashMap<>();

  MemorySite(Tracking tracking) {
    this.tracking = tracking;
  }

  Tracking tracking() {
    return tracking;
  }

  @Override
  public Backends backends() {
    return new Backends("memory", null, TIMING, () -> registry, this::open);
  }

  @Override
  public Node node(int index) {
    return Node.of("n" + index).withAddress("memory://n" + index);
  }

  @Override
  public synchronized Node replicaOf(Node node) {
    Node replica = node.withAddress(node.address().orElseThrow() + "-replica");
    servers.putIfAbsent(replica.address().orElseThrow(), server(node).replica());
    return replica;
  }

  @Override
  public synchronized void retire(Node former) {
    server(former).cutOff();
  }

  private synchronized Shard open(ShardContext context) {
    return new MemoryShard(this, server(context.node()), context);
  }

  private MemoryServer server(Node node) {
    return servers.computeIfAbsent(node.address().orElseThrow(), address -> new MemoryServer());
  }
}
