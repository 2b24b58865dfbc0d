package dev.ringway.internal.computed;

import static dev.ringway.Guarantee.ORDER_INDEPENDENT;
import static dev.ringway.Guarantee.REMOVES_ANY_NODE;
import static dev.ringway.Guarantee.WEIGHTED;

import com.dynatrace.hash4j.consistent.ConsistentHashing;
import dev.ringway.internal.Algorithm;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;

/** The {@code jump} strategy: JumpBackHash over the nodes in the order listed. */
public final class JumpAlgorithm extends Algorithm {
  public JumpAlgorithm() {
    super(
        "jump",
        allBut(ORDER_INDEPENDENT, WEIGHTED, REMOVES_ANY_NODE),
        Setting.HASH,
        Setting.HASH_TAG);
  }

  @Override
  public Locator place(Settings values, NodeList nodes) {
    int buckets = nodes.size();
    return hash -> ConsistentHashing.jumpBackHashSplitMix64().getBucket(hash, buckets);
  }

  /** A node's keys belong to its place in the list, so each node that stays must keep its place. */
  @Override
  public Locator change(Settings values, NodeList before, Locator locator, NodeList after) {
    String removed = null;
    for (int index = 0; index < before.size(); index++) {
      String name = before.get(index).name();
      int next = after.indexOf(name);
      if (next < 0) {
        removed = name;
      } else if (next != index) {
        throw refusal(
            removed == null
                ? "move '" + name + "' to another place in the list"
                : "remove '" + removed + "' from the middle of the list");
      }
    }
    return place(values, after);
  }

  private static IllegalArgumentException refusal(String change) {
    return new IllegalArgumentException(
        "strategy 'jump' adds and removes nodes only at the end, so it cannot "
            + change
            + "; ring, slots, rendezvous, rendezvous-table and maglev can");
  }
}
