package dev.ringway.peers;

import dev.ringway.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.util.Hashing;
import redis.clients.jedis.util.ShardInfo;
import redis.clients.jedis.util.Sharded;

/** The {@link Sharded} ring of Jedis 3. */
@SuppressWarnings("deprecation") // Deprecated there, and still in use: that is why it is matched.
public final class JedisOriginal {
  private JedisOriginal() {}

  /** Returns the ring, with or without the shards' names and the default key tag. */
  public static Original<ShardInfo<String>> of(List<Node> nodes, boolean named, boolean tagged) {
    List<ShardInfo<String>> shards =
        nodes.stream().<ShardInfo<String>>map(node -> new Shard(node, named)).toList();
    Sharded<String, ShardInfo<String>> ring =
        new Sharded<>(shards, Hashing.MURMUR_HASH, tagged ? Sharded.DEFAULT_KEY_TAG_PATTERN : null);
    return new Original<>(ring::getShardInfo, shard -> ((Shard) shard).node.name());
  }

  private static final class Shard extends ShardInfo<String> {
    private final Node node;
    private final boolean named;

    Shard(Node node, boolean named) {
      super((int) node.weight());
      this.node = node;
      this.named = named;
    }

    @Override
    protected String createResource() {
      return node.name();
    }

    @Override
    public @Nullable String getName() {
      return named ? node.name() : null;
    }
  }
}
