package dev.ringway.proxy.redis.shard;

import dev.ringway.Node;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.proxy.route.ConnectionKind;
import dev.ringway.store.member.View;

/**
 * How the proxy speaks on a connection to a Redis shard.
 *
 * @param clustered whether the shards belong to a cluster, and so have markers to obey
 */
public record Dialect(Use use, boolean clustered) implements ConnectionKind {
  /** What a connection is for. */
  public enum Use {
    /** The commands of clients that speak RESP2. */
    RESP2,
    /** The same for RESP3, whose replies can thus be passed on as they come. */
    RESP3,
    /** Subscribing, and being told of changes. It writes no key, so no fence needs to end it. */
    LISTENING,
    /** Killing a script, for which a busy server must be told as little as possible first. */
    RESCUE
  }

  public Dialect with(Use other) {
    return new Dialect(other, clustered);
  }

  @Override
  @SuppressWarnings("EnumOrdinal")
  public int index() {
    return use.ordinal();
  }

  @Override
  public ShardEndpoint endpoint(View view, Node node) {
    return new RedisEndpoint(view, node, this);
  }

  boolean fenced() {
    return clustered && (use == Use.RESP2 || use == Use.RESP3);
  }

  boolean speaksResp3() {
    return use == Use.RESP3 || use == Use.LISTENING;
  }
}
