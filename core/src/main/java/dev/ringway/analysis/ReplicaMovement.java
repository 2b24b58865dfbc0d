package dev.ringway.analysis;

import dev.ringway.Node;
import dev.ringway.Placement;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * How many copies a change has to make, if each key is stored on its first few {@linkplain
 * Placement#replicas(String, int) replicas}. A copy moves when a node is among a key's replicas
 * after the change and was not before. Their order makes no difference.
 *
 * @param basis where the figures come from
 * @param copies how many each key has
 * @param moved the share of all copies that move
 * @param keysAffected the share of keys that have at least one copy that moves
 * @param mostOfOneKey the most copies that move for any one key
 */
public record ReplicaMovement(
    Basis basis, int copies, double moved, double keysAffected, int mostOfOneKey) {
  /**
   * {@return the figures for a fixed sample of generated keys}
   *
   * @param before the old placement
   * @param after the new placement
   * @param copies from 1 to the number of nodes in the smaller of the two
   */
  public static ReplicaMovement between(Placement before, Placement after, int copies) {
    Counter counter = new Counter(before, after, copies);
    Sample sample = sample(before, after);
    sample.forEach(counter);
    return counter.movement(sample.basis());
  }

  /**
   * {@return the figures for the caller's keys, or a random sample if there are very many}
   *
   * @param before the old placement
   * @param after the new placement
   * @param copies from 1 to the number of nodes in the smaller of the two
   * @param keys at least one; a {@link KeySample} that has been read is not read again
   */
  public static ReplicaMovement between(Placement before, Placement after, int copies, Keys keys) {
    Counter counter = new Counter(before, after, copies);
    return counter.movement(KeySample.of(keys).visit(sample(before, after).size(), counter));
  }

  private static Sample sample(Placement before, Placement after) {
    return Sample.forReplicas(before.nodes().size() > after.nodes().size() ? before : after);
  }

  private static final class Counter implements Keys.Visitor {
    private final Placement before;
    private final Placement after;
    private final int copies;
    private long moved;
    private long affected;
    private int most;

    Counter(Placement before, Placement after, int copies) {
      this.before = before;
      this.after = after;
      this.copies = copies;
    }

    @Override
    public void visit(byte[] bytes, int offset, int length) {
      byte[] key = Arrays.copyOfRange(bytes, offset, offset + length);
      Set<String> holders = new HashSet<>();
      before.replicas(key, copies).forEach(node -> holders.add(node.name()));
      int made = 0;
      for (Node node : after.replicas(key, copies)) {
        made += holders.contains(node.name()) ? 0 : 1;
      }
      moved += made;
      affected += made > 0 ? 1 : 0;
      most = Math.max(most, made);
    }

    ReplicaMovement movement(Basis basis) {
      double keys = (double) basis.keys();
      return new ReplicaMovement(
          basis, copies, (double) moved / keys / copies, (double) affected / keys, most);
    }
  }
}
