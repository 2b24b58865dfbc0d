package dev.ringway.analysis;

import static java.util.Comparator.comparingDouble;
import static java.util.stream.Collectors.groupingBy;

import dev.ringway.Layout;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.analysis.Balance.Share;
import dev.ringway.analysis.Failover.Failure;
import dev.ringway.analysis.Failover.Heir;
import dev.ringway.analysis.PairTotals.Pair;
import dev.ringway.internal.NodeList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Works out a {@link Failover}: who is second in line for each key. */
final class FailoverCalculator {
  private static final int MAX_HEIRS = 100;

  private final Placement placement;
  private final NodeList nodes;
  private final Balance balance;
  private final List<Share> fullestFirst;

  FailoverCalculator(Placement placement, Balance balance) {
    this.placement = placement;
    this.nodes = NodeList.of(placement.nodes());
    this.balance = balance;
    this.fullestFirst = sorted(comparingDouble(Share::toFair).reversed());
  }

  Failover forAllKeys() {
    Optional<RangeTable> ring =
        RangeTable.of(placement, nodes).filter(ranges -> ranges.kind() == Layout.Kind.RING);
    if (ring.isEmpty() || nodes.size() == 1) {
      List<Share> heaviestFirst = sorted(comparingDouble(Share::fair).reversed());
      return each(balance.basis(), failed -> byWeight(failed, heaviestFirst));
    }
    // A ring that one node owns whole does not show who comes second.
    Sample sample = Sample.forReplicas(placement);
    return ring.get().ranges() > 1 ? exact(ring.get()) : count(sample, sample.basis());
  }

  Failover count(Keys keys, Basis basis) {
    PairTotals pairs = new PairTotals();
    if (nodes.size() > 1) {
      keys.forEach(
          (bytes, offset, length) -> {
            List<Node> two =
                placement.replicas(Arrays.copyOfRange(bytes, offset, offset + length), 2);
            pairs.add(nodes.indexOf(two.get(0).name()), nodes.indexOf(two.get(1).name()), 1);
          });
    }
    return of(basis, pairs);
  }

  /** Takes one node's arcs at a time, since a large ring has about as many pairs as arcs. */
  private Failover exact(RangeTable ring) {
    int[] firstArc = new int[nodes.size()];
    int[] nextArc = new int[ring.ranges()];
    Arrays.fill(firstArc, -1);
    for (int arc = ring.ranges() - 1; arc >= 0; arc--) {
      nextArc[arc] = firstArc[ring.owner(arc)];
      firstArc[ring.owner(arc)] = arc;
    }
    return each(
        Basis.EXACT,
        failed -> {
          PairTotals pairs = new PairTotals();
          for (int arc = firstArc[failed]; arc >= 0; arc = nextArc[arc]) {
            // Neighbouring arcs differ in owner, except that the last may go on into the first.
            int heir = ring.owner((arc + 1) % ring.ranges());
            pairs.add(failed, heir == failed ? ring.owner(1) : heir, ring.share(arc));
          }
          return byAmount(failed, pairs.all());
        });
  }

  /**
   * Off a ring, second replicas go by weighted rendezvous. So the survivors inherit in proportion
   * to their weights, and all rise by the same multiple of their fair shares.
   */
  private Failure byWeight(int index, List<Share> heaviestFirst) {
    Share failed = balance.nodes().get(index);
    Share fullest = fullestBut(failed);
    double rest = Math.max(1 - failed.fair(), fullest.fair());
    int count = failed.share() == 0 ? 0 : nodes.size() - 1;
    List<Heir> heirs =
        heaviestFirst.stream()
            .filter(heir -> !heir.equals(failed))
            .limit(Math.min(count, MAX_HEIRS))
            .map(heir -> new Heir(name(heir), heir.fair() / rest))
            .toList();
    return new Failure(
        name(failed), count, heirs, name(fullest), fullest.toFair() + failed.share() / rest);
  }

  private Failover of(Basis basis, PairTotals pairs) {
    Map<Integer, List<Pair>> byOwner = pairs.all().stream().collect(groupingBy(Pair::from));
    return each(basis, failed -> byAmount(failed, byOwner.getOrDefault(failed, List.of())));
  }

  private Failure byAmount(int index, List<Pair> passed) {
    Share failed = balance.nodes().get(index);
    double whole = passed.stream().mapToDouble(Pair::amount).sum();
    Share fullest = fullestBut(failed);
    double overload = fullest.toFair();
    List<Heir> heirs = new ArrayList<>();
    for (Pair pair : passed) {
      Share heir = balance.nodes().get(pair.to());
      double part = pair.amount() / whole;
      heirs.add(new Heir(name(heir), part));
      double load = (heir.share() + part * failed.share()) / heir.fair();
      if (load > overload) {
        overload = load;
        fullest = heir;
      }
    }
    heirs.sort(comparingDouble(Heir::share).reversed().thenComparing(Heir::node));
    List<Heir> greatest = heirs.subList(0, Math.min(heirs.size(), MAX_HEIRS));
    return new Failure(name(failed), heirs.size(), greatest, name(fullest), overload);
  }

  private Failover each(Basis basis, IntFunction<Failure> failure) {
    int count = nodes.size() == 1 ? 0 : nodes.size();
    return new Failover(basis, IntStream.range(0, count).mapToObj(failure).toList());
  }

  private Share fullestBut(Share failed) {
    return fullestFirst.get(fullestFirst.get(0).equals(failed) ? 1 : 0);
  }

  private List<Share> sorted(Comparator<Share> order) {
    return balance.nodes().stream().sorted(order.thenComparing(FailoverCalculator::name)).toList();
  }

  private static String name(Share share) {
    return share.node().name();
  }
}
