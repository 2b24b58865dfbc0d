package dev.ringway.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What follows when one node fails, and each of its keys goes to the second of its {@link
 * dev.ringway.Placement#replicas(String, int) replicas}. What moves when a node is removed for good
 * is a {@link Plan}.
 *
 * @param basis where the heirs' shares come from
 * @param failures one for each node, in the placement's order; none if it has only one node
 */
public record Failover(Basis basis, List<Failure> failures) {
  /**
   * One node's failure.
   *
   * @param node the name of the node that fails
   * @param heirCount how many nodes take some of its keys
   * @param heirs the 100 of those that take most, in falling order
   * @param fullest the name of the survivor that is then furthest above its fair share
   * @param overload that survivor's share, as a multiple of its fair share with all nodes up
   */
  public record Failure(
      String node, int heirCount, List<Heir> heirs, String fullest, double overload) {
    /** Copies the heirs. */
    public Failure {
      heirs = List.copyOf(heirs);
    }
  }

  /**
   * A node that takes over.
   *
   * @param node its name
   * @param share the fraction of the failed node's keys that it takes
   */
  public record Heir(String node, double share) {}

  /** Copies the failures. */
  public Failover {
    failures = List.copyOf(failures);
  }

  /** {@return the failure with the greatest overload, unless there is only one node} */
  public Optional<Failure> worst() {
    return failures.stream().max(Comparator.comparingDouble(Failure::overload));
  }
}
