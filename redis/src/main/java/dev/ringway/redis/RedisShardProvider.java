package dev.ringway.redis;

import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.ShardContext;
import dev.ringway.store.spi.ShardProvider;

/** Opens Redis shards. */
public final class RedisShardProvider implements ShardProvider {
  /** Creates the provider, for the service loader. */
  public RedisShardProvider() {}

  @Override
  public boolean accepts(String address) {
    return RedisAddress.accepts(address);
  }

  @Override
  public Shard open(ShardContext context) {
    return new RedisShard(context);
  }
}
