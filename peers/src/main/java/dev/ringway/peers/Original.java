package dev.ringway.peers;

import java.util.function.Function;

/**
 * A peer's own placement code.
 *
 * @param <N> the peer's type for a node
 * @param locator the peer's lookup, with nothing added
 * @param name gives the name of a node that the peer chose
 */
public record Original<N>(Function<String, N> locator, Function<N, String> name) {
  /** Returns the name of the key's owner. */
  public String owner(String key) {
    return name.apply(locator.apply(key));
  }
}
