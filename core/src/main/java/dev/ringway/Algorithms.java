package dev.ringway;

import dev.ringway.internal.Algorithm;
import dev.ringway.internal.computed.JumpAlgorithm;
import dev.ringway.internal.computed.RendezvousAlgorithm;
import dev.ringway.internal.peer.Dubbo;
import dev.ringway.internal.peer.Guava;
import dev.ringway.internal.peer.Jedis;
import dev.ringway.internal.peer.Libmemcached;
import dev.ringway.internal.peer.Nginx;
import dev.ringway.internal.peer.RedisCluster;
import dev.ringway.internal.peer.Spymemcached;
import dev.ringway.internal.peer.TwemproxyKetama;
import dev.ringway.internal.peer.TwemproxyModula;
import dev.ringway.internal.ring.RingAlgorithm;
import dev.ringway.internal.table.MaglevAlgorithm;
import dev.ringway.internal.table.ModuloAlgorithm;
import dev.ringway.internal.table.RendezvousTableAlgorithm;
import dev.ringway.internal.table.SlotsAlgorithm;
import java.util.List;

/** Every algorithm, by name. */
final class Algorithms {
  private static final List<Algorithm> ALL =
      List.of(
          new RingAlgorithm(),
          new SlotsAlgorithm(),
          new RendezvousAlgorithm(),
          new RendezvousTableAlgorithm(),
          new JumpAlgorithm(),
          new MaglevAlgorithm(),
          new ModuloAlgorithm(),
          new TwemproxyKetama(),
          new TwemproxyModula(),
          new Libmemcached(),
          new Spymemcached(),
          new Nginx(),
          new Dubbo(),
          Jedis.unnamed(),
          Jedis.named(),
          new Guava(),
          new RedisCluster());

  private Algorithms() {}

  /** Returns the algorithm of this name, or throws. */
  static Algorithm named(String name) {
    for (Algorithm algorithm : ALL) {
      if (algorithm.name().equals(name)) {
        return algorithm;
      }
    }
    throw new IllegalArgumentException(
        "unknown strategy '" + name + "'; choose from " + String.join(", ", names()));
  }

  /** Returns all names. */
  static List<String> names() {
    return ALL.stream().map(Algorithm::name).toList();
  }
}
