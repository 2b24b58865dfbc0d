package dev.ringway.analysis;

import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * Strategies side by side on the same nodes. Each is measured as it is, with one more node of the
 * median weight, and without the last node.
 *
 * @param candidates the strategies that can place these nodes, in the order given
 * @param omissions the others
 * @param idealOnAdd the least that adding the node could move
 * @param idealOnRemove the least that removing the node could move; nothing if it is the only one
 * @param recommended the best of those that follow from the node list alone
 * @param recommendedIfShared a better one for processes that can share a saved table, if any is
 */
public record Comparison(
    List<Candidate> candidates,
    List<Omission> omissions,
    double idealOnAdd,
    OptionalDouble idealOnRemove,
    Optional<Strategy> recommended,
    Optional<Strategy> recommendedIfShared) {

  /** Beyond this many nodes, the default {@code rendezvous-table} has too few slots for each. */
  private static final int MANY_NODES = 256;

  /**
   * One strategy's figures.
   *
   * @param strategy the strategy
   * @param balance its balance, whose basis is also that of the movements
   * @param movedOnAdd the share of keys that adding the node moves
   * @param movedOnRemove the share that removing the node moves; nothing if it is the only one
   * @param memory about how many bytes its ring or table takes; nothing for a peer's strategy
   */
  public record Candidate(
      Strategy strategy,
      Balance balance,
      double movedOnAdd,
      OptionalDouble movedOnRemove,
      OptionalLong memory) {}

  /**
   * A strategy that was not measured.
   *
   * @param strategy the strategy
   * @param reason why not, such as weights that it cannot honour
   */
  public record Omission(Strategy strategy, String reason) {}

  /** Copies the lists. */
  public Comparison {
    candidates = List.copyOf(candidates);
    omissions = List.copyOf(omissions);
  }

  /**
   * {@return the native strategies, with the ring at several numbers of points}
   *
   * @param nodes how many nodes they are for
   */
  public static List<Strategy> strategies(int nodes) {
    List<Strategy> all = new ArrayList<>();
    for (int points : List.of(10, 40, 160, 640, 2560)) {
      all.add(Strategy.ring().withPoints(points));
    }
    all.add(Strategy.slots());
    all.add(Strategy.named("rendezvous"));
    all.add(Strategy.named("rendezvous-table"));
    if (nodes > MANY_NODES) {
      all.add(Strategy.named("rendezvous-table").withSlots(1 << 21));
    }
    all.addAll(List.of(Strategy.named("jump"), Strategy.named("maglev"), Strategy.modulo()));
    return List.copyOf(all);
  }

  /**
   * {@return the comparison for all possible keys} Only a strategy with {@link
   * Guarantee#MINIMAL_MOVEMENT} and {@link Guarantee#REMOVES_ANY_NODE} is recommended, and with
   * more than ten nodes it needs {@link Guarantee#CONSTANT_TIME} too. Of those it is the smallest
   * whose fullest node is within 5% of fair, or failing that the most even.
   *
   * @param nodes at least one, with distinct names
   * @param strategies such as {@link #strategies}
   */
  public static Comparison of(List<Node> nodes, List<Strategy> strategies) {
    return new ComparisonCalculator(nodes, strategies).run(null);
  }

  /**
   * {@return the comparison for the caller's keys} The recommendation does not depend on them,
   * since it must also hold for the keys to come.
   *
   * @param nodes at least one, with distinct names
   * @param strategies such as {@link #strategies}
   * @param keys at least one
   */
  public static Comparison of(List<Node> nodes, List<Strategy> strategies, Keys keys) {
    return new ComparisonCalculator(nodes, strategies).run(keys);
  }
}
