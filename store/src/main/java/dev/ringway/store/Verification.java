package dev.ringway.store;

import java.util.List;

/**
 * The result of reading every key of every shard.
 *
 * @param nodes how many keys each node holds that it owns, or why it could not be read
 * @param strayKeys how many keys lie on a node that does not own them
 * @param pendingKeys how many an unfinished change has yet to move
 * @param stable whether the cluster had no unfinished change from start to end
 */
public record Verification(
    List<Status.NodeKeys> nodes, long strayKeys, long pendingKeys, boolean stable) {
  /** Copies the nodes. */
  public Verification {
    nodes = List.copyOf(nodes);
  }

  /** {@return how many keys are on their owners} */
  public long keys() {
    return nodes.stream().mapToLong(node -> node.keys().orElse(0)).sum();
  }

  /** {@return whether the cluster is stable, every shard is intact, and no key is astray} */
  public boolean ok() {
    return stable && strayKeys == 0 && nodes.stream().allMatch(node -> node.problem().isEmpty());
  }
}
