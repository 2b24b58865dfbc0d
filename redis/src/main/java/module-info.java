import org.jspecify.annotations.NullMarked;

/**
 * Lets a store's nodes have {@code redis://}, {@code rediss://} and {@code redis+unix://}
 * addresses. It has no API: put it on the class path or the module path.
 */
@NullMarked
@SuppressWarnings({"module", "requires-automatic"}) // The proxy is built later; Jedis is automatic.
module dev.ringway.redis {
  requires transitive dev.ringway.store;
  requires org.slf4j;
  requires redis.clients.jedis;

  exports dev.ringway.redis to
      dev.ringway.proxy;

  provides dev.ringway.store.spi.ShardProvider with
      dev.ringway.redis.RedisShardProvider;
}
