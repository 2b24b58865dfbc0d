package dev.ringway.analysis;

import dev.ringway.analysis.Balance.Share;
import java.util.List;

/**
 * What happens when clients that know different {@link Views} of the nodes all place every key.
 *
 * @param basis where the figures come from
 * @param clients how many clients there are
 * @param visibleNodes how many nodes each knows
 * @param mean on how many different nodes a key lands, on average; 1 is perfect
 * @param max on how many the most scattered key lands
 * @param loads for each node, the share of all keys that at least one client sends to it; the
 *     shares add up to {@code mean}
 */
public record Spread(
    Basis basis, int clients, int visibleNodes, double mean, int max, List<Share> loads) {
  /** Copies the loads. */
  public Spread {
    loads = List.copyOf(loads);
  }

  /** {@return the heaviest load as a multiple of that node's fair share} */
  public double peakLoadToFair() {
    return loads.stream().mapToDouble(Share::toFair).max().orElseThrow();
  }
}
