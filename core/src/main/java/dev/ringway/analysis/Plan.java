package dev.ringway.analysis;

import dev.ringway.Movement;
import dev.ringway.Movement.Flow;
import dev.ringway.Placement;
import java.util.List;

/**
 * What a change moves, and the balance on either side of it. Shares are fractions of all keys.
 *
 * @param basis where the flows come from
 * @param moved the share that changes owner
 * @param ideal the least that would move if both placements were perfectly fair
 * @param needless the share that moves between nodes that were not added, removed or reweighted
 * @param flows who sends how much to whom, ordered by sender and receiver
 * @param before the balance now
 * @param after the balance after the change
 */
public record Plan(
    Basis basis,
    double moved,
    double ideal,
    double needless,
    List<Flow> flows,
    Balance before,
    Balance after) {
  /** Copies the flows. */
  public Plan {
    flows = List.copyOf(flows);
  }

  /**
   * {@return the plan for all possible keys} It is exact if the movement is, and sampled otherwise.
   *
   * @param movement the change
   */
  public static Plan of(Movement movement) {
    Placement before = movement.before();
    Placement after = movement.after();
    if (!movement.exact()) {
      FlowCounter counter = new FlowCounter(before, after);
      Sample.forLookups(before, after).forEach(counter);
      Plan sampled = counter.plan(Basis.Kind.SAMPLED, movement.ideal());
      return new Plan(
          sampled.basis,
          sampled.moved,
          sampled.ideal,
          sampled.needless,
          sampled.flows,
          before.layout().isPresent() ? Balance.of(before) : sampled.before,
          after.layout().isPresent() ? Balance.of(after) : sampled.after);
    }
    return new Plan(
        Basis.EXACT,
        movement.moved(),
        movement.ideal(),
        movement.needless(),
        movement.flows(),
        Balance.of(before),
        Balance.of(after));
  }

  /**
   * {@return the plan for the caller's keys}
   *
   * @param movement the change
   * @param keys at least one
   */
  public static Plan of(Movement movement, Keys keys) {
    FlowCounter counter = new FlowCounter(movement.before(), movement.after());
    keys.forEach(counter);
    return counter.plan(Basis.Kind.KEYS, movement.ideal());
  }
}
