package dev.ringway.proxy.redis.shard;

import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.proxy.route.ConnectionKind;
import dev.ringway.store.spi.ShardContext;

/**
 * How the proxy speaks on a connection to a Redis shard.
 *
 * @param fenced whether the shards belong to a cluster, and so have markers to obey
 */
public record Dialect(boolean fenced) implements ConnectionKind {
  @Override
  public int index() {
    return 0;
  }

  @Override
  public ShardEndpoint endpoint(ShardContext context) {
    return new RedisEndpoint(context, this);
  }
}
