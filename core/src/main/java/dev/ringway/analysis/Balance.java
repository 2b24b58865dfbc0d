package dev.ringway.analysis;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.internal.NodeList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each node's share of the keys, beside the share that its weight entitles it to.
 *
 * @param basis where the shares come from
 * @param nodes in the placement's order
 */
public record Balance(Basis basis, List<Share> nodes) {
  /**
   * What one node gets.
   *
   * @param node the node
   * @param share its fraction of all keys
   * @param fair its fraction of all weight
   * @param keys how many of the {@link Basis#keys()} it owns
   */
  public record Share(Node node, double share, double fair, long keys) {
    /** {@return the share as a multiple of the fair share} */
    public double toFair() {
      return share / fair;
    }
  }

  /** Copies the nodes. */
  public Balance {
    nodes = List.copyOf(nodes);
  }

  /**
   * {@return the balance for all possible keys} It is exact if the placement has a layout, and
   * sampled otherwise.
   *
   * @param placement what to measure
   */
  public static Balance of(Placement placement) {
    return RangeTable.of(placement, NodeList.of(placement.nodes()))
        .map(ranges -> of(Basis.EXACT, placement.nodes(), ranges.shares(placement.nodes().size())))
        .orElseGet(
            () ->
                new KeyCounter(placement).count(Sample.forLookups(placement), Basis.Kind.SAMPLED));
  }

  /**
   * {@return the balance for the caller's keys}
   *
   * @param placement what to measure
   * @param keys at least one
   */
  public static Balance of(Placement placement, Keys keys) {
    return new KeyCounter(placement).count(keys, Basis.Kind.KEYS);
  }

  /** {@return the fullest node's share as a multiple of its fair share; 1 is perfect} */
  public double peakToFair() {
    return nodes.stream().mapToDouble(Share::toFair).max().orElseThrow();
  }

  /** {@return the emptiest node's share as a multiple of its fair share} */
  public double lowToFair() {
    return nodes.stream().mapToDouble(Share::toFair).min().orElseThrow();
  }

  /**
   * {@return about the highest {@link #peakToFair()} that chance alone explains} Even a perfect
   * placement deals a limited number of keys unevenly. This is 1 plus &radic;(2 ln n) standard
   * deviations of the lightest node's count, or 1 if the basis is exact.
   */
  public double peakByChance() {
    if (basis.keys() == 0) {
      return 1;
    }
    double fair = nodes.stream().mapToDouble(Share::fair).min().orElseThrow();
    return 1 + Math.sqrt(2 * Math.log(nodes.size()) * (1 - fair) / (fair * (double) basis.keys()));
  }

  static Balance of(Basis basis, List<Node> nodes, double[] shares) {
    double weights = nodes.stream().mapToDouble(Node::weight).sum();
    return new Balance(
        basis,
        IntStream.range(0, shares.length)
            .mapToObj(
                i ->
                    new Share(
                        nodes.get(i),
                        shares[i],
                        nodes.get(i).weight() / weights,
                        Math.round(shares[i] * (double) basis.keys())))
            .toList());
  }
}
