package dev.ringway.benchmarks.placement;

import dev.ringway.Strategy;
import java.util.Map;

/** What the tables and the chart call each subject. */
final class Labels {
  private static final Map<String, String> OTHERS =
      Map.of(
          "xxh3", "hash4j XXH3 alone",
          "xxh3-inlined", "Ringway XXH3 alone",
          "hash4j", "hash4j XXH3 + JumpBackHash",
          "treemap", "TreeMap ring with XXH3",
          "allgood", "allgood-consistent-hash",
          "spymemcached-original", "spymemcached itself",
          "dubbo-original", "Dubbo itself",
          "jedis-original", "Jedis Sharded",
          "guava-original", "Guava itself",
          "redis-cluster-original", "Jedis cluster slots");

  private Labels() {}

  static boolean isStrategy(String subject) {
    return Strategy.names().contains(subject);
  }

  static String plain(String subject) {
    return OTHERS.getOrDefault(subject, subject);
  }

  static String markdown(String subject) {
    return isStrategy(subject) ? "`" + subject + "`" : plain(subject);
  }
}
