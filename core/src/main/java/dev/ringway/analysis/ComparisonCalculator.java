package dev.ringway.analysis;

import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingLong;

import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.analysis.Comparison.Candidate;
import dev.ringway.analysis.Comparison.Omission;
import dev.ringway.internal.NodeList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Works out a {@link Comparison}. */
final class ComparisonCalculator {
  private static final double EVEN_ENOUGH = 1.05;
  private static final int FEW_NODES = 10;

  /** Larger rings take seconds to compare, and a table beats them anyway. */
  private static final long MAX_RING_POINTS = 1 << 20;

  private final List<Node> nodes;
  private final Node added;
  private final double totalWeight;
  private final List<Strategy> strategies;
  private final List<Omission> omissions = new ArrayList<>();

  ComparisonCalculator(List<Node> nodes, List<Strategy> strategies) {
    NodeList list = NodeList.of(nodes);
    this.nodes = list.nodes();
    this.totalWeight = list.totalWeight();
    String name = "new";
    while (list.indexOf(name) >= 0) {
      name += "'";
    }
    this.added =
        Node.of(name, nodes.stream().map(Node::weight).sorted().toList().get(list.size() / 2));
    this.strategies = List.copyOf(strategies);
  }

  private Optional<StrategyTrial> trial(Strategy strategy) {
    try {
      if (MemoryEstimate.ringPoints(strategy, nodes) <= MAX_RING_POINTS) {
        return Optional.of(new StrategyTrial(strategy.place(nodes), added));
      }
      omissions.add(new Omission(strategy, "the ring would have over a million points"));
    } catch (IllegalArgumentException e) {
      omissions.add(new Omission(strategy, String.valueOf(e.getMessage())));
    }
    return Optional.empty();
  }

  Comparison run(@Nullable Keys keys) {
    List<Candidate> general = new ArrayList<>();
    // Only the caller's keys, which can be read but once, need all placements in memory together.
    List<StrategyTrial> kept = new ArrayList<>();
    for (Strategy strategy : strategies) {
      Optional<StrategyTrial> trial = trial(strategy);
      trial.ifPresent(one -> general.add(one.forAllKeys()));
      trial.filter(one -> keys != null).ifPresent(kept::add);
    }
    Optional<Candidate> alone = best(general, has -> has.contains(Guarantee.HISTORY_INDEPENDENT));
    Optional<Candidate> shared =
        best(general, has -> !has.contains(Guarantee.HISTORY_INDEPENDENT))
            .filter(table -> alone.isEmpty() || peak(table) < peak(alone.get()));
    return new Comparison(
        keys == null ? general : count(kept, keys),
        omissions,
        added.weight() / (totalWeight + added.weight()),
        nodes.size() == 1
            ? OptionalDouble.empty()
            : OptionalDouble.of(nodes.get(nodes.size() - 1).weight() / totalWeight),
        alone.map(Candidate::strategy),
        shared.map(Candidate::strategy));
  }

  private static List<Candidate> count(List<StrategyTrial> trials, Keys keys) {
    List<StrategyTrial.Counter> counters = trials.stream().map(StrategyTrial::counter).toList();
    keys.forEach(
        (bytes, offset, length) -> {
          for (StrategyTrial.Counter counter : counters) {
            counter.visit(bytes, offset, length);
          }
        });
    return counters.stream().map(counter -> counter.candidate(Basis.Kind.KEYS)).toList();
  }

  private Optional<Candidate> best(List<Candidate> all, Predicate<Set<Guarantee>> kind) {
    List<Candidate> fit =
        all.stream()
            .filter(candidate -> candidate.memory().isPresent())
            .filter(
                candidate -> kind.and(this::isDependable).test(candidate.strategy().guarantees()))
            .toList();
    return fit.stream()
        .filter(candidate -> peak(candidate) <= EVEN_ENOUGH)
        .min(comparingLong(candidate -> candidate.memory().orElseThrow()))
        .or(() -> fit.stream().min(comparingDouble(ComparisonCalculator::peak)));
  }

  private boolean isDependable(Set<Guarantee> has) {
    return has.containsAll(Set.of(Guarantee.MINIMAL_MOVEMENT, Guarantee.REMOVES_ANY_NODE))
        && (nodes.size() <= FEW_NODES || has.contains(Guarantee.CONSTANT_TIME));
  }

  /** A sampled strategy is not blamed for the sample's own unevenness. */
  private static double peak(Candidate candidate) {
    return candidate.balance().peakToFair() / candidate.balance().peakByChance();
  }
}
