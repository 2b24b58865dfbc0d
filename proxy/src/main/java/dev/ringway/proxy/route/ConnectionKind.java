package dev.ringway.proxy.route;

import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.store.spi.ShardContext;

/** One way of speaking to shards. A lane shares one connection of each kind to each shard. */
public interface ConnectionKind {
  /** How many kinds a protocol may have. */
  int MAX = 4;

  /** Returns a number below {@link #MAX} that no other kind of the protocol has. */
  int index();

  ShardEndpoint endpoint(ShardContext context);
}
