package dev.ringway.internal.peer;

import static dev.ringway.Guarantee.MINIMAL_MOVEMENT;
import static dev.ringway.Guarantee.ORDER_INDEPENDENT;

import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.internal.HashTag;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import dev.ringway.internal.ring.RingBuilder;
import java.util.Set;

/** The 64-bit ring of Jedis's {@code Sharded}, labelled by the shards' names or by their order. */
public final class Jedis extends Peer {
  private static final int POINTS = 160;

  private final boolean named;

  private Jedis(String name, Set<Guarantee> guarantees, boolean named) {
    super(name, guarantees, Setting.HASH_TAG);
    this.named = named;
  }

  /** Returns the strategy for shards without names. */
  public static Jedis unnamed() {
    return new Jedis("jedis", allBut(ORDER_INDEPENDENT, MINIMAL_MOVEMENT), false);
  }

  /** Returns the strategy for shards with names. */
  public static Jedis named() {
    return new Jedis("jedis-named", allBut(ORDER_INDEPENDENT), true);
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS.withHash(PeerHash.JEDIS);
  }

  @Override
  public HashTag hashTag(String delimiters) {
    if (!delimiters.equals(JedisTag.BRACES.delimiters())) {
      throw new IllegalArgumentException(
          "strategy '%s' has only the hash tag {}, not '%s'".formatted(name(), delimiters));
    }
    return JedisTag.BRACES;
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    RingBuilder ring = new RingBuilder(Long.SIZE, (long) POINTS * wholeWeights(nodes));
    for (int owner : lastListedWins(nodes)) {
      Node node = nodes.get(owner);
      String prefix = named ? node.name() + '*' : "SHARD-" + owner + "-NODE-";
      ring.addNumbered(values.hash(), prefix, POINTS * (int) node.weight(), owner);
    }
    return ring.build();
  }
}
