package dev.ringway.analysis;

import dev.ringway.Placement;
import java.util.List;
import java.util.Optional;

/**
 * Where the copies lie if each key is stored on its first few {@linkplain
 * Placement#replicas(String, int) replicas}, and what losing a whole zone does to them.
 *
 * @param copies how many each key has
 * @param balance each node's share of all copies; its basis counts keys, and each share counts
 *     copies
 * @param losses one for each zone, in the order in which the nodes name them; none unless there are
 *     two zones or more
 */
public record Replication(int copies, Balance balance, List<ZoneLoss> losses) {
  /**
   * What follows when all nodes of one zone fail. Shares are fractions of all keys.
   *
   * @param zone its name, or nothing for the nodes that have no zone
   * @param nodes how many nodes it has
   * @param rerouted the share whose owner is in it, and which a router sends elsewhere
   * @param degraded the share that loses at least one copy
   * @param lost the share that loses every copy
   * @param fewestLeft how many copies the hardest-hit key keeps
   * @param fullest the name of the survivor that is then routed most, for its weight
   * @param overload that survivor's share, as a multiple of its fair share with all nodes up
   */
  public record ZoneLoss(
      Optional<String> zone,
      int nodes,
      double rerouted,
      double degraded,
      double lost,
      int fewestLeft,
      String fullest,
      double overload) {}

  /** Copies the losses. */
  public Replication {
    losses = List.copyOf(losses);
  }

  /**
   * {@return the figures for a fixed sample of generated keys}
   *
   * @param placement what to measure
   * @param copies from 1 to the number of nodes
   */
  public static Replication of(Placement placement, int copies) {
    CopyCounter counter = new CopyCounter(placement, copies);
    Sample sample = Sample.forReplicas(placement);
    sample.forEach(counter);
    return counter.replication(sample.basis());
  }

  /**
   * {@return the figures for the caller's keys, or a random sample if there are very many}
   *
   * @param placement what to measure
   * @param copies from 1 to the number of nodes
   * @param keys at least one; a {@link KeySample} that has been read is not read again
   */
  public static Replication of(Placement placement, int copies, Keys keys) {
    CopyCounter counter = new CopyCounter(placement, copies);
    return counter.replication(
        KeySample.of(keys).visit(Sample.forReplicas(placement).size(), counter));
  }
}
