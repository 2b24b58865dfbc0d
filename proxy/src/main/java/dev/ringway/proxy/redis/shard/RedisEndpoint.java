package dev.ringway.proxy.redis.shard;

import dev.ringway.proxy.net.Handshake;
import dev.ringway.proxy.net.ReplyScanner;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.proxy.redis.resp.ReplyFramer;
import dev.ringway.store.spi.ShardContext;

/** One Redis shard, spoken to in one dialect. */
record RedisEndpoint(ShardContext context, Dialect dialect) implements ShardEndpoint {
  @Override
  public String name() {
    return context.node().name();
  }

  @Override
  public String says(String problem) {
    return context.says(problem);
  }

  @Override
  public ReplyScanner newScanner() {
    return new ReplyFramer();
  }

  @Override
  public Handshake newHandshake() {
    return new RedisHandshake(context, dialect);
  }
}
