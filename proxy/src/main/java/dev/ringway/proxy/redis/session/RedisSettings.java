package dev.ringway.proxy.redis.session;

import dev.ringway.store.ReadFrom;
import org.jspecify.annotations.Nullable;

/**
 * What the operator has decided about the commands of clients.
 *
 * @param clustered whether the shards belong to a cluster, and so have markers to obey
 * @param random whether a command goes to a random node, rather than to its keys' owner
 */
public record RedisSettings(
    @Nullable String password,
    int maxConnections,
    boolean clustered,
    boolean allowAdmin,
    boolean splitAcrossNodes,
    ReadFrom readFrom,
    boolean random) {
  @Override
  public String toString() {
    return "settings that hide a password";
  }
}
