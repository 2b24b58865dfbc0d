package dev.ringway.analysis;

import dev.ringway.Placement;

/**
 * How good one placement is. With the movement of a {@link Plan}, these are the four properties of
 * Karger et al., <i>Consistent Hashing and Random Trees</i> (1997).
 *
 * @param balance how evenly keys fall
 * @param failover where they go when a node fails
 * @param spread what happens when clients disagree about the nodes
 */
public record Analysis(Balance balance, Failover failover, Spread spread) {
  /**
   * {@return the analysis for all possible keys}
   *
   * @param placement what to measure
   * @param views the clients whose disagreement makes the spread
   */
  public static Analysis of(Placement placement, Views views) {
    Balance balance = Balance.of(placement);
    // The spread goes first, since it needs much memory for a while and the failover for good.
    Spread spread = new SpreadCalculator(placement, views).forAllKeys();
    return new Analysis(balance, new FailoverCalculator(placement, balance).forAllKeys(), spread);
  }

  /**
   * {@return the analysis for the caller's keys} The balance counts all of them. Failover and
   * spread take many lookups a key, so they count a random sample if there are very many.
   *
   * @param placement what to measure
   * @param views the clients whose disagreement makes the spread
   * @param keys at least one
   */
  public static Analysis of(Placement placement, Views views, Keys keys) {
    Reservoir kept = new Reservoir(Sample.forReplicas(placement).size());
    Balance balance =
        Balance.of(
            placement,
            visitor ->
                keys.forEach(
                    (bytes, offset, length) -> {
                      visitor.visit(bytes, offset, length);
                      kept.visit(bytes, offset, length);
                    }));
    Spread spread = new SpreadCalculator(placement, views).count(kept, kept.basis());
    return new Analysis(
        balance, new FailoverCalculator(placement, balance).count(kept, kept.basis()), spread);
  }
}
