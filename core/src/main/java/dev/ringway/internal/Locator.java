package dev.ringway.internal;

import dev.ringway.Layout;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Maps a key's hash to an index in the {@link NodeList} that it was built for. Immutable. It keeps
 * no nodes, so a change of address reuses it.
 *
 * <p>Each hash has an order of preference among all nodes. Unless a locator says otherwise, that is
 * the owner, then the others by {@link Ranking}, which spreads one node's keys over all the rest.
 */
@FunctionalInterface
public interface Locator {
  /** Returns the owner's index. */
  int owner(long hash);

  /** Writes the owners of the first {@code count} hashes, from {@code offset} on. */
  default void owners(long[] hashes, int count, int[] owners, int offset) {
    for (int i = 0; i < count; i++) {
      owners[offset + i] = owner(hashes[i]);
    }
  }

  /** Returns the first {@code count} nodes in the order of preference. */
  default int[] replicas(long hash, int count, NodeList nodes) {
    int[] chosen = new int[count];
    chosen[0] = owner(hash);
    return nodes.ranking().complete(chosen, 1, hash);
  }

  /** Returns the first usable node in the order of preference, or -1. */
  default int first(long hash, IntPredicate usable, NodeList nodes) {
    int owner = owner(hash);
    return usable.test(owner) ? owner : nodes.ranking().first(hash, usable);
  }

  /** Returns the ranges, if there are any. */
  default Optional<Layout> layout(NodeList nodes) {
    return Optional.empty();
  }

  /** Returns the indexes of the nodes that own no key. */
  default BitSet idleNodes(NodeList nodes) {
    return new BitSet();
  }
}
