package dev.ringway;

import static java.util.Comparator.comparing;

import dev.ringway.internal.base.Positions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The difference between two placements. Nodes are matched by name, and every share is a fraction
 * of all keys. Immutable.
 *
 * <p>The figures are exact when both placements hash keys alike and both are rings, or both are
 * tables. Otherwise no ranges describe the difference, and they come from a fixed sample of
 * 2<sup>18</sup> keys; {@link #exact()} tells which.
 */
public final class Movement {
  private static final int SAMPLE = 1 << 18;

  /**
   * All that one node sends to another.
   *
   * @param from the sender's name
   * @param to the receiver's name
   * @param share the fraction of all keys
   */
  public record Flow(String from, String to, double share) {}

  /**
   * Consecutive positions that change owner. Both ends are included, and are unsigned.
   *
   * @param first the first position
   * @param last the last position
   * @param from the old owner's name
   * @param to the new owner's name
   */
  public record Transfer(long first, long last, String from, String to) {}

  private record Pair(String from, String to) {
    /** A record's own hash is the same for many pairs of names that end in numbers. */
    @Override
    public int hashCode() {
      return from.hashCode() * 0x9E3779B9 + to.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Pair pair && from.equals(pair.from) && to.equals(pair.to);
    }
  }

  private final Placement before;
  private final Placement after;
  private final boolean exact;
  private final double positions;
  private final List<Transfer> transfers;

  /** Worked out when first asked for, since a sample takes a while and not all callers need one. */
  private volatile @Nullable List<Flow> flows;

  private Movement(Placement before, Placement after) {
    this.before = before;
    this.after = after;
    Optional<Overlay> overlay = overlay(before, after);
    this.exact = overlay.isPresent();
    this.positions = overlay.map(Overlay::positions).orElse(0.0);
    this.transfers = overlay.map(Overlay::transfers).orElse(List.of());
  }

  /**
   * {@return what moves when one placement is replaced by another}
   *
   * @param before the old placement
   * @param after the new placement
   */
  public static Movement between(Placement before, Placement after) {
    return new Movement(before, after);
  }

  /** {@return the old placement} */
  public Placement before() {
    return before;
  }

  /** {@return the new placement} */
  public Placement after() {
    return after;
  }

  /** {@return true if the figures come from arcs or slots, false if from a sample} */
  public boolean exact() {
    return exact;
  }

  /** {@return the share of keys that change owner} */
  public double moved() {
    return flows().stream().mapToDouble(Flow::share).sum();
  }

  /** {@return the least that would move if both placements gave every node its fair share} */
  public double ideal() {
    double ideal = 0;
    for (Node node : after.nodes()) {
      double had = before.node(node.name()).map(Node::weight).orElse(0.0);
      ideal +=
          Math.max(
              0, node.weight() / after.list().totalWeight() - had / before.list().totalWeight());
    }
    return ideal;
  }

  /** {@return the share that moves between nodes that were not added, removed or reweighted} */
  public double needless() {
    return flows().stream()
        .filter(flow -> unchanged(flow.from()) && unchanged(flow.to()))
        .mapToDouble(Flow::share)
        .sum();
  }

  /** {@return who sends how much to whom, ordered by sender and receiver} */
  public List<Flow> flows() {
    List<Flow> known = flows;
    if (known == null) {
      known = exact ? flows(sum(transfers), positions) : flows(sample(before, after), SAMPLE);
      flows = known;
    }
    return known;
  }

  /** {@return the ranges that change owner, in order; empty unless {@link #exact()}} */
  public List<Transfer> transfers() {
    return transfers;
  }

  /**
   * {@return how many positions the {@link #transfers()} are among; 0 unless {@link #exact()}} For
   * tables of different sizes, a position is the hash modulo their least common multiple.
   */
  public double positions() {
    return positions;
  }

  private boolean unchanged(String name) {
    Optional<Double> weight = before.node(name).map(Node::weight);
    return weight.isPresent() && weight.equals(after.node(name).map(Node::weight));
  }

  private static Optional<Overlay> overlay(Placement before, Placement after) {
    if (!before.strategy().values().hashesKeysLike(after.strategy().values())) {
      return Optional.empty();
    }
    return before.layout().flatMap(old -> after.layout().flatMap(next -> Overlay.of(old, next)));
  }

  private static Map<Pair, Double> sum(List<Transfer> transfers) {
    Map<Pair, Double> amounts = new HashMap<>();
    for (Transfer t : transfers) {
      amounts.merge(new Pair(t.from(), t.to()), Positions.count(t.first(), t.last()), Double::sum);
    }
    return amounts;
  }

  private static Map<Pair, Double> sample(Placement before, Placement after) {
    Map<Pair, Double> amounts = new HashMap<>();
    for (long i = 1; i <= SAMPLE; i++) {
      // Scrambled, because a weak hash spreads consecutive numbers badly.
      String key = Long.toHexString(i * 0x9E3779B97F4A7C15L);
      String from = before.locate(key).name();
      String to = after.locate(key).name();
      if (!from.equals(to)) {
        amounts.merge(new Pair(from, to), 1.0, Double::sum);
      }
    }
    return amounts;
  }

  private static List<Flow> flows(Map<Pair, Double> amounts, double whole) {
    List<Flow> flows = new ArrayList<>();
    amounts.forEach((pair, amount) -> flows.add(new Flow(pair.from(), pair.to(), amount / whole)));
    flows.sort(comparing(Flow::from).thenComparing(Flow::to));
    return List.copyOf(flows);
  }
}
