package dev.ringway.internal.peer;

import dev.ringway.Guarantee;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Settings;
import java.util.Set;

/** Guava's {@code Hashing.consistentHash} of a key's {@code murmur3_128}. */
public final class Guava extends Peer {
  private static final long MULTIPLIER = 2862933555777941757L;

  public Guava() {
    super("guava", Set.of(Guarantee.HISTORY_INDEPENDENT, Guarantee.REMOVES_ANY_NODE));
  }

  @Override
  public Settings defaults() {
    return Settings.DEFAULTS.withHash(PeerHash.GUAVA);
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    int buckets = nodes.size();
    return hash -> jump(hash, buckets);
  }

  private static int jump(long hash, int buckets) {
    long state = hash;
    int bucket = 0;
    while (true) {
      state = state * MULTIPLIER + 1;
      // The highest draw overflows, as it does in Guava, and that ends the walk.
      int draw = (int) (state >>> 33) + 1;
      int next = (int) ((bucket + 1) / (draw * 0x1p-31));
      if (next < 0 || next >= buckets) {
        return bucket;
      }
      bucket = next;
    }
  }
}
