package dev.ringway.internal.balancing;

import dev.ringway.Guarantee;
import dev.ringway.Strategy;
import dev.ringway.internal.LoadCounts;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a balancer picks.
 *
 * @param strategy one that every client can compute alone
 * @param epsilon the bound on loads, if there is one
 */
public record Policy(Strategy strategy, OptionalDouble epsilon) {
  public Policy {
    if (!standsAlone(strategy)) {
      List<String> others =
          Strategy.names().stream().filter(name -> standsAlone(Strategy.named(name))).toList();
      throw new IllegalArgumentException(
          "strategy '%s' depends on past changes, so clients would disagree; choose from %s"
              .formatted(strategy.name(), String.join(", ", others)));
    }
    epsilon.ifPresent(LoadCounts::checkEpsilon);
  }

  /**
   * Reads {@code strategy}, {@code hash}, {@code points}, {@code slots}, {@code hash-tag} and
   * {@code epsilon}, or throws {@link IllegalArgumentException}.
   *
   * @param settings gives a setting's text, or null if it is not set
   */
  public static Policy read(String defaultStrategy, Function<String, @Nullable String> settings) {
    String name = settings.apply("strategy");
    Strategy strategy = Strategy.named(name == null ? defaultStrategy : name);
    for (String setting : List.of("hash", "points", "slots", "hash-tag")) {
      String value = settings.apply(setting);
      if (value != null) {
        strategy =
            switch (setting) {
              case "hash" -> strategy.withHash(value);
              case "points" -> strategy.withPoints(number(setting, value, Integer::valueOf));
              case "slots" -> strategy.withSlots(number(setting, value, Integer::valueOf));
              default -> strategy.withHashTag(value);
            };
      }
    }
    String epsilon = settings.apply("epsilon");
    return new Policy(
        strategy,
        epsilon == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(number("epsilon", epsilon, Double::valueOf)));
  }

  public boolean boundsLoads() {
    return epsilon.isPresent();
  }

  private static boolean standsAlone(Strategy strategy) {
    return strategy.guarantees().contains(Guarantee.HISTORY_INDEPENDENT);
  }

  private static <N> N number(String setting, String text, Function<String, N> parser) {
    try {
      return parser.apply(text.strip());
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + text + "' is not a valid number for " + setting, e);
    }
  }
}
