package dev.ringway.analysis;

/**
 * Clients that each know only some of the nodes, as when news of a change has reached only some of
 * them. Which nodes a client knows is drawn at random, from a fixed seed.
 *
 * @param clients how many, from 1 to 64
 * @param visible the fraction of the nodes that each knows, above 0 and at most 1; it is rounded
 *     down to whole nodes, but to no fewer than one
 */
public record Views(int clients, double visible) {
  private static final int MAX_CLIENTS = 64;

  /**
   * Checks the numbers.
   *
   * @throws IllegalArgumentException if one is out of range
   */
  public Views {
    if (clients < 1 || clients > MAX_CLIENTS) {
      throw new IllegalArgumentException(
          "clients must be from 1 to " + MAX_CLIENTS + ", not " + clients);
    }
    if (!(visible > 0 && visible <= 1)) {
      throw new IllegalArgumentException(
          "the visible fraction must be above 0 and at most 1, not " + visible);
    }
  }

  /** {@return 8 clients that each know 80% of the nodes} */
  public static Views defaults() {
    return new Views(8, 0.8);
  }
}
