package dev.ringway.proxy.route;

import dev.ringway.Node;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.store.member.View;

/** One way of speaking to shards. A lane shares one connection of each kind to each shard. */
public interface ConnectionKind {
  /** How many kinds a protocol may have. */
  int MAX = 4;

  /** Returns a number below {@link #MAX} that no other kind of the protocol has. */
  int index();

  ShardEndpoint endpoint(View view, Node node);
}
