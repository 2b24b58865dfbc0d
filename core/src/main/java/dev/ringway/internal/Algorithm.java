package dev.ringway.internal;

import dev.ringway.Guarantee;
import dev.ringway.Hash;
import dev.ringway.Range;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The method behind a strategy: how nodes become a {@link Locator}. Immutable. */
public abstract class Algorithm {
  private static final int IDLE_NODES_NAMED = 8;

  private final String name;
  private final Set<Guarantee> guarantees;
  private final Set<Setting> settings;

  /** Takes the strategy's name, what it promises, and the settings that a caller may change. */
  protected Algorithm(String name, Set<Guarantee> guarantees, Setting... settings) {
    this.name = name;
    this.guarantees = Collections.unmodifiableSet(EnumSet.copyOf(guarantees));
    this.settings = Set.of(settings);
  }

  /** Returns every guarantee but these. */
  protected static Set<Guarantee> allBut(Guarantee... lacking) {
    Set<Guarantee> given = EnumSet.allOf(Guarantee.class);
    given.removeAll(List.of(lacking));
    return given;
  }

  public final String name() {
    return name;
  }

  public final Set<Guarantee> guarantees() {
    return guarantees;
  }

  public final Set<Setting> settings() {
    return settings;
  }

  /** Returns the values that the settings start with. */
  public Settings defaults() {
    return Settings.DEFAULTS;
  }

  /** Returns the hash that this name means to this strategy. */
  public Hash hashNamed(String hash) {
    return Hash.named(hash);
  }

  /** Returns the hash if this strategy can use it. */
  public Hash checkHash(Hash hash) {
    if (hash.bits() < 1 || hash.bits() > Long.SIZE) {
      throw new IllegalArgumentException("a hash has from 1 to 64 bits, not " + hash.bits());
    }
    return hash;
  }

  /** Returns the settings if this strategy can use them. */
  public Settings check(Settings values) {
    return values;
  }

  /** Returns the tag rule that these delimiters mean to this strategy. */
  public HashTag hashTag(String delimiters) {
    return DelimitedTag.of(delimiters);
  }

  /** Places keys on nodes that have no history. */
  public abstract Locator place(Settings values, NodeList nodes);

  /** Places keys by an explicit slot table. */
  public Locator place(Settings values, NodeList nodes, List<Range> ranges) {
    throw new IllegalArgumentException(
        "strategy '" + name + "' takes no slot ranges; 'slots' and 'redis-cluster' do");
  }

  /** Returns what follows a locator that this algorithm made, when the nodes change. */
  public Locator change(Settings values, NodeList before, Locator locator, NodeList after) {
    return place(values, after);
  }

  /** Returns what a user should know of a placement: idle nodes, missing zones and quirks. */
  public List<String> warnings(Settings values, NodeList nodes, Locator locator) {
    List<String> warnings = new ArrayList<>();
    BitSet idle = locator.idleNodes(nodes);
    int unnamed = idle.cardinality() - IDLE_NODES_NAMED;
    for (int node : idle.stream().limit(IDLE_NODES_NAMED).toArray()) {
      warnings.add(
          "node '%s' gets no keys from strategy '%s'".formatted(nodes.get(node).name(), name));
    }
    if (unnamed > 0) {
      warnings.add("%d nodes in all get no keys".formatted(idle.cardinality()));
    }
    long unzoned = nodes.nodes().stream().filter(node -> node.zone().isEmpty()).count();
    if (unzoned > 0 && unzoned < nodes.size()) {
      warnings.add(
          "only %d of %d nodes have a zone; the others count as one more zone"
              .formatted(nodes.size() - unzoned, nodes.size()));
    }
    warnings.addAll(quirks(values, nodes));
    return List.copyOf(warnings);
  }

  /** Returns a warning for each way in which these settings or nodes suit the strategy badly. */
  protected List<String> quirks(Settings values, NodeList nodes) {
    return List.of();
  }
}
