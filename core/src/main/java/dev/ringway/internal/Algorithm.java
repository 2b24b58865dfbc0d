package dev.ringway.internal;

import dev.ringway.Guarantee;
import dev.ringway.Hash;
import dev.ringway.Range;
import java.util.List;
import java.util.Set;

/** The method behind a strategy: how nodes become a {@link Locator}. Stateless. */
public interface Algorithm {
  /** Returns the strategy's name. */
  String name();

  /** Returns what the strategy promises. */
  Set<Guarantee> guarantees();

  /** Returns the settings that a caller may change. */
  Set<Setting> settings();

  /** Returns the values that the settings start with. */
  default Settings defaults() {
    return Settings.DEFAULTS;
  }

  /** Returns the hash that this name means to this strategy. */
  default Hash hashNamed(String name) {
    return Hash.named(name);
  }

  /** Returns the hash if this strategy can use it. */
  default Hash checkHash(Hash hash) {
    if (hash.bits() < 1 || hash.bits() > Long.SIZE) {
      throw new IllegalArgumentException("a hash has from 1 to 64 bits, not " + hash.bits());
    }
    return hash;
  }

  /** Returns the tag rule that these delimiters mean to this strategy. */
  default HashTag hashTag(String delimiters) {
    return DelimitedTag.of(delimiters);
  }

  /** Places keys on nodes that have no history. */
  Locator place(Settings settings, NodeList nodes);

  /** Places keys by an explicit slot table. */
  default Locator place(Settings settings, NodeList nodes, List<Range> ranges) {
    throw new IllegalArgumentException(
        "strategy '" + name() + "' takes no slot ranges; 'slots' and 'redis-cluster' do");
  }

  /** Returns what follows a locator that this algorithm made, when the nodes change. */
  default Locator change(Settings settings, NodeList before, Locator locator, NodeList after) {
    return place(settings, after);
  }

  /** Returns what a user should know of a placement. */
  default List<String> warnings(Settings settings, NodeList nodes, Locator locator) {
    return locator.idleNodes(nodes).stream()
        .map(name -> "node '" + name + "' gets no keys from strategy '" + name() + "'")
        .toList();
  }
}
