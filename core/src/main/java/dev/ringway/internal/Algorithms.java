package dev.ringway.internal;

import dev.ringway.internal.ring.RingAlgorithm;
import dev.ringway.internal.table.ModuloAlgorithm;
import dev.ringway.internal.table.SlotsAlgorithm;
import java.util.List;

/** Every algorithm, by name. */
public final class Algorithms {
  private static final List<Algorithm> ALL =
      List.of(new RingAlgorithm(), new SlotsAlgorithm(), new ModuloAlgorithm());

  private Algorithms() {}

  /** Returns the algorithm of this name, or throws. */
  public static Algorithm named(String name) {
    for (Algorithm algorithm : ALL) {
      if (algorithm.name().equals(name)) {
        return algorithm;
      }
    }
    throw new IllegalArgumentException(
        "unknown strategy '" + name + "'; choose from " + String.join(", ", names()));
  }

  /** Returns all names. */
  public static List<String> names() {
    return ALL.stream().map(Algorithm::name).toList();
  }
}
