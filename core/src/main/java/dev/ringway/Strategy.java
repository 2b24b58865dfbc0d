package dev.ringway;

import dev.ringway.internal.Algorithm;
import dev.ringway.internal.HashTag;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.Prefixes;
import dev.ringway.internal.Setting;
import dev.ringway.internal.Settings;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A placement method with its settings. Immutable: each {@code with} method returns a new strategy,
 * or throws {@link IllegalArgumentException} at once if the value is out of range or this strategy
 * has no such setting.
 *
 * <p>A strategy places every key where it did in all earlier releases.
 */
public final class Strategy {
  private final Algorithm algorithm;
  private final Settings settings;

  private Strategy(Algorithm algorithm, Settings settings) {
    this.algorithm = algorithm;
    this.settings = settings;
  }

  /**
   * {@return a ring of 2<sup>32</sup> positions with 160 points per unit of weight} Karger et al.,
   * <i>Consistent Hashing and Random Trees</i> (1997). A lookup takes expected constant time.
   */
  public static Strategy ring() {
    return named("ring");
  }

  /**
   * {@return a table of 16,384 slots, balanced by weight, that moves the fewest slots per change} A
   * lookup takes constant time. The table depends on the changes made so far, so processes share it
   * through {@link Placement#save()}.
   */
  public static Strategy slots() {
    return named("slots");
  }

  /**
   * {@return weighted rendezvous hashing, whose shares are exact in expectation} Thaler and
   * Ravishankar, <i>A Name-Based Mapping Scheme for Rendezvous</i> (1996). A lookup takes time
   * linear in the number of nodes.
   */
  public static Strategy rendezvous() {
    return named("rendezvous");
  }

  /**
   * {@return weighted rendezvous solved ahead for 2<sup>18</sup> slots} It gives every {@link
   * Guarantee}, as {@link #ring()} does, with more even shares and a slower build.
   */
  public static Strategy rendezvousTable() {
    return named("rendezvous-table");
  }

  /**
   * {@return JumpBackHash: even shares from no table, for equal nodes that come and go at the end
   * of the list} Ertl, <i>JumpBackHash</i> (2025). A lookup takes expected constant time.
   */
  public static Strategy jump() {
    return named("jump");
  }

  /**
   * {@return a weighted Maglev table of 65,537 slots} Eisenbud et al., <i>Maglev</i> (2016). Shares
   * are as even as the slots allow, and a change moves a few keys between unchanged nodes. A lookup
   * takes constant time.
   */
  public static Strategy maglev() {
    return named("maglev");
  }

  /** {@return hash mod n, the baseline: even shares, but a change moves nearly every key} */
  public static Strategy modulo() {
    return named("modulo");
  }

  /**
   * {@return a strategy with its default settings}
   *
   * @param name one of {@link #names()}
   * @throws IllegalArgumentException if there is no such strategy
   */
  public static Strategy named(String name) {
    Algorithm algorithm = Algorithms.named(name);
    return new Strategy(algorithm, algorithm.defaults());
  }

  /** {@return the names of all strategies} */
  public static List<String> names() {
    return Algorithms.names();
  }

  /** {@return the name that {@link #named} takes} */
  public String name() {
    return algorithm.name();
  }

  /** {@return what this strategy promises} */
  public Set<Guarantee> guarantees() {
    return algorithm.guarantees();
  }

  /**
   * {@return the settings in force, as text} The keys are among {@code hash}, {@code points},
   * {@code slots}, {@code hash-tag} and {@code labels}. A caller's own hash or labels read {@code
   * custom}. Prefixes are in {@link #together()}.
   */
  public Map<String, String> settings() {
    return settings.describe(algorithm.settings());
  }

  /** {@return the prefixes whose keys are placed as one, sorted} */
  public List<String> together() {
    return settings.together().texts();
  }

  /**
   * {@return the part of a key that decides its place} That is its longest prefix among {@link
   * #together()} or else the whole key, narrowed to the hash tag in it if there is one. Keys whose
   * parts are equal share a node whatever the nodes are.
   *
   * @param key any bytes
   */
  public byte[] placedBy(byte[] key) {
    return settings.keyHash().hashedPart(key);
  }

  /**
   * {@return this strategy with a built-in hash}
   *
   * @param name one of {@link Hash#names()}; the twemproxy strategies take twemproxy's names
   */
  public Strategy withHash(String name) {
    require(Setting.HASH);
    return new Strategy(algorithm, settings.withHash(algorithm.hashNamed(name)));
  }

  /**
   * {@return this strategy with any hash}
   *
   * @param hash hashes keys, and a ring's point labels
   */
  public Strategy withHash(Hash hash) {
    require(Setting.HASH);
    return new Strategy(algorithm, settings.withHash(algorithm.checkHash(hash)));
  }

  /**
   * {@return this strategy with another number of points per unit of weight}
   *
   * @param points at least 1; a ring holds at most 2<sup>24</sup> points in all
   */
  public Strategy withPoints(int points) {
    require(Setting.POINTS);
    return new Strategy(algorithm, algorithm.check(settings.withPoints(points)));
  }

  /**
   * {@return this strategy with another number of slots}
   *
   * @param slots from 1 to 2<sup>22</sup>; for {@code maglev}, a prime
   */
  public Strategy withSlots(int slots) {
    require(Setting.SLOTS);
    return new Strategy(algorithm, algorithm.check(settings.withSlots(slots)));
  }

  /**
   * {@return this strategy with hash tags, which keep related keys together} If a key has at least
   * one byte between its first opening delimiter and the next closing one, only those are hashed.
   *
   * @param delimiters two ASCII characters, such as <code>"{}"</code>
   */
  public Strategy withHashTag(String delimiters) {
    require(Setting.HASH_TAG);
    HashTag tag = algorithm.hashTag(delimiters);
    return new Strategy(algorithm, settings.withTag(tag));
  }

  /**
   * {@return this strategy with prefixes that keep related keys together} A key that starts with
   * one is placed where the prefix itself would be, whatever hash tag follows it. The longest
   * prefix wins. Every strategy takes prefixes.
   *
   * @param prefixes up to 256, each of 1 to 256 bytes in UTF-8; they replace the present ones
   */
  public Strategy withTogether(Collection<String> prefixes) {
    return new Strategy(algorithm, settings.withTogether(Prefixes.of(prefixes)));
  }

  /**
   * {@return this strategy with the caller's own point labels}
   *
   * @param labels names each point
   */
  public Strategy withLabels(PointLabels labels) {
    require(Setting.LABELS);
    return new Strategy(algorithm, settings.withLabels(Objects.requireNonNull(labels, "labels")));
  }

  /**
   * {@return a placement of all keys on these nodes}
   *
   * @param nodes from 1 to 65,536 nodes with distinct names
   * @throws IllegalArgumentException if this strategy cannot place keys on them
   */
  public Placement place(List<Node> nodes) {
    NodeList list = checked(nodes);
    return new Placement(this, list, algorithm.place(settings, list));
  }

  /**
   * {@return a placement with exactly this slot table} For {@code slots} and {@code redis-cluster}.
   *
   * @param nodes from 1 to 65,536 nodes with distinct names
   * @param ranges in any order, giving each slot one owner
   * @throws IllegalArgumentException if a slot has no owner or two, or an owner is not a node
   */
  public Placement place(List<Node> nodes, List<Range> ranges) {
    NodeList list = checked(nodes);
    return new Placement(this, list, algorithm.place(settings, list, ranges));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Strategy that
        && name().equals(that.name())
        && settings.equals(that.settings);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name(), settings);
  }

  /** Returns the name and the settings, such as {@code ring (hash xxh3, points 160)}. */
  @Override
  public String toString() {
    List<String> shown =
        Stream.concat(
                settings().entrySet().stream().map(e -> e.getKey() + " " + e.getValue()),
                together().stream().map(prefix -> "together " + prefix))
            .toList();
    return shown.isEmpty() ? name() : name() + " (" + String.join(", ", shown) + ")";
  }

  Algorithm algorithm() {
    return algorithm;
  }

  Settings values() {
    return settings;
  }

  NodeList checked(List<Node> nodes) {
    NodeList list = NodeList.of(nodes);
    if (!guarantees().contains(Guarantee.WEIGHTED)) {
      list.requireEqualWeights(name());
    }
    return list;
  }

  private void require(Setting setting) {
    if (!algorithm.settings().contains(setting)) {
      throw new IllegalArgumentException(
          "strategy '" + name() + "' has no '" + setting.label() + "' setting");
    }
  }
}
