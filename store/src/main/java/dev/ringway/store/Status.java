package dev.ringway.store;

import dev.ringway.Node;
import dev.ringway.Placement;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A cluster at one moment.
 *
 * @param epoch rises with every change of state
 * @param placement during a change, the placement that keys are leaving
 * @param change the unfinished change, if there is one
 * @param nodes the nodes of both placements
 * @param members how many processes have the cluster open, this one included
 */
public record Status(
    long epoch, Placement placement, Optional<Change> change, List<NodeKeys> nodes, int members) {
  /** Copies the nodes. */
  public Status {
    nodes = List.copyOf(nodes);
  }

  /** {@return true unless a change is unfinished} */
  public boolean stable() {
    return change.isEmpty();
  }

  /**
   * An unfinished change.
   *
   * @param step its present step
   * @param target the placement that keys are going to
   * @param aborting whether this is another change being undone
   * @param running whether a live member is carrying it out; if not, resume or abort it
   */
  public record Change(Step step, Placement target, boolean aborting, boolean running) {}

  /**
   * What one node holds.
   *
   * @param node the node
   * @param keys how many keys, unless the node failed
   * @param problem why it failed, if it did
   */
  public record NodeKeys(Node node, OptionalLong keys, Optional<String> problem) {}
}
