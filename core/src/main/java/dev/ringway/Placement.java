package dev.ringway;

import dev.ringway.internal.KeyHash;
import dev.ringway.internal.Locator;
import dev.ringway.internal.NodeList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from every key to a node, safe to share between threads. Lookups take no lock,
 * and with a built-in hash allocate nothing for byte keys, long keys and ASCII text of up to 256
 * characters (except under {@code guava}).
 *
 * <p>A {@code String} key is its UTF-8 bytes. A {@code long} key is its eight bytes, least
 * significant first, and has no hash tag or prefix. So {@code 42L} and {@code "42"} are different
 * keys, which usually have different owners, under the strategies that match other systems too.
 */
public final class Placement {
  /** Enough lookups to overlap their waits for memory, few enough to stay in the nearest cache. */
  private static final int BATCH = 256;

  private final Strategy strategy;
  private final NodeList list;
  private final Node[] nodes;
  private final KeyHash keys;
  private final Locator locator;

  Placement(Strategy strategy, NodeList list, Locator locator) {
    this.strategy = strategy;
    this.list = list;
    this.nodes = list.nodes().toArray(Node[]::new);
    this.keys = strategy.values().keyHash();
    this.locator = locator;
  }

  /**
   * {@return the placement that {@link #save()} wrote}
   *
   * @param saved the bytes, from this release or an earlier one
   * @throws IllegalArgumentException if they are damaged, or of a newer format
   */
  public static Placement restore(byte[] saved) {
    return PlacementFormat.read(saved);
  }

  /**
   * {@return the key's owner}
   *
   * @param key any text
   */
  public Node locate(String key) {
    return nodes[locator.owner(keys.of(key))];
  }

  /**
   * {@return the key's owner}
   *
   * @param key any bytes
   */
  public Node locate(byte[] key) {
    return nodes[locator.owner(keys.of(key, 0, key.length))];
  }

  /**
   * {@return the owner of a key that is part of an array}
   *
   * @param bytes holds the key
   * @param offset where the key starts
   * @param length how many bytes it has
   */
  public Node locate(byte[] bytes, int offset, int length) {
    return nodes[locateIndex(bytes, offset, length)];
  }

  /**
   * {@return the key's owner}
   *
   * @param key any number, hashed as its eight bytes. That is another key than its digits: to agree
   *     with a system that sees the number as text, pass {@code Long.toString(key)}.
   */
  public Node locate(long key) {
    return nodes[locator.owner(keys.of(key))];
  }

  /**
   * {@return the index in {@link #nodes()} of a key's owner} For callers who keep their own array
   * of counters or connections.
   *
   * @param bytes holds the key
   * @param offset where the key starts
   * @param length how many bytes it has
   */
  public int locateIndex(byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    return locator.owner(keys.of(bytes, offset, length));
  }

  /**
   * {@return the index in {@link #nodes()} of the first of a key's replicas that is usable, or -1}
   * For callers who keep their own record of health; a {@link Router} keeps one for you.
   *
   * @param key any text
   * @param usable tests a node's index; it may be asked about a node more than once
   */
  public int locateIndex(String key, IntPredicate usable) {
    return list.zones().first(keys.of(key), usable, locator, list);
  }

  /**
   * {@return the index in {@link #nodes()} of each key's owner} On a placement too large for the
   * processor's cache this is faster than a loop, because the lookups wait for memory together.
   *
   * @param batch any number of keys
   */
  public int[] locateIndexes(List<byte[]> batch) {
    int[] owners = new int[batch.size()];
    long[] hashes = new long[Math.min(BATCH, owners.length)];
    Iterator<byte[]> rest = batch.iterator();
    for (int done = 0; done < owners.length; ) {
      int count = Math.min(BATCH, owners.length - done);
      for (int i = 0; i < count; i++) {
        byte[] key = rest.next();
        hashes[i] = keys.of(key, 0, key.length);
      }
      locator.owners(hashes, count, owners, done);
      done += count;
    }
    return owners;
  }

  /**
   * {@return distinct nodes for a key's copies, the owner first} A shorter list is always the start
   * of a longer one. Where nodes have {@linkplain Node#zone() zones}, each zone gets one copy
   * before any gets a second, two before any gets a third, and so on while it has nodes.
   *
   * @param key any text
   * @param count from 1 to the number of nodes
   */
  public List<Node> replicas(String key, int count) {
    return replicasOfHash(keys.of(key), count);
  }

  /**
   * {@return distinct nodes for a key's copies, the owner first}
   *
   * @param key any bytes
   * @param count from 1 to the number of nodes
   */
  public List<Node> replicas(byte[] key, int count) {
    return replicasOfHash(keys.of(key, 0, key.length), count);
  }

  /**
   * {@return distinct nodes for a key's copies, the owner first}
   *
   * @param key any number, hashed as its eight bytes. That is another key than its digits: to agree
   *     with a system that sees the number as text, pass {@code Long.toString(key)}.
   * @param count from 1 to the number of nodes
   */
  public List<Node> replicas(long key, int count) {
    return replicasOfHash(keys.of(key), count);
  }

  /** {@return the strategy that made this placement} */
  public Strategy strategy() {
    return strategy;
  }

  /** {@return the nodes, in the order given} */
  public List<Node> nodes() {
    return list.nodes();
  }

  /**
   * {@return the node of this name, if there is one}
   *
   * @param name a node's name
   */
  public Optional<Node> node(String name) {
    int index = list.indexOf(name);
    return index < 0 ? Optional.empty() : Optional.of(nodes[index]);
  }

  /** {@return who owns each arc or slot, or nothing if the strategy has neither} */
  public Optional<Layout> layout() {
    return locator.layout(list);
  }

  /** {@return what a user should know of this placement, such as a node that gets no keys} */
  public List<String> warnings() {
    return strategy.algorithm().warnings(strategy.values(), list, locator);
  }

  /**
   * {@return this placement with one more node, listed last}
   *
   * @param node the new node
   * @throws IllegalArgumentException if its name is taken
   */
  public Placement with(Node node) {
    List<Node> changed = new ArrayList<>(nodes());
    changed.add(node);
    return withNodes(changed);
  }

  /**
   * {@return this placement without a node}
   *
   * @param name the node's name
   * @throws IllegalArgumentException if there is no such node, or it is the only one
   */
  public Placement without(String name) {
    List<Node> changed = new ArrayList<>(nodes());
    changed.remove(list.require(name));
    if (changed.isEmpty()) {
      throw new IllegalArgumentException("cannot remove '" + name + "': it is the last node");
    }
    return withNodes(changed);
  }

  /**
   * {@return this placement with one node's weight changed}
   *
   * @param name the node's name
   * @param weight its new weight
   * @throws IllegalArgumentException if there is no such node, or the weight is not valid
   */
  public Placement withWeight(String name, double weight) {
    List<Node> changed = new ArrayList<>(nodes());
    int index = list.require(name);
    changed.set(index, nodes[index].withWeight(weight));
    return withNodes(changed);
  }

  /**
   * {@return the placement that follows this one when the nodes become these} Any number of changes
   * are made in one step, so each key moves at most once. Unlike {@link Strategy#place(List)}, this
   * starts from the present slot table.
   *
   * @param nodes all nodes after the change, matched to the present ones by name
   * @throws IllegalArgumentException if the strategy cannot make this change
   */
  public Placement withNodes(List<Node> nodes) {
    NodeList next = strategy.checked(nodes);
    return new Placement(
        strategy,
        next,
        next.placesLike(list)
            ? locator
            : strategy.algorithm().change(strategy.values(), list, locator, next));
  }

  /**
   * {@return the placement that follows this one when the strategy becomes another} If the two
   * differ only in {@link Strategy#together()}, the slot table stays, so no other key moves.
   *
   * @param next the strategy after the change
   * @throws IllegalArgumentException if it cannot place keys on these nodes
   */
  public Placement withStrategy(Strategy next) {
    return next.withTogether(strategy.together()).equals(strategy)
        ? new Placement(next, list, locator)
        : next.place(nodes());
  }

  /**
   * {@return the strategy, the nodes and any slot table, in a compact, versioned form} Addresses
   * are included as given, with their passwords.
   *
   * @throws IllegalStateException if the strategy has a caller's own hash or labels; keep the
   *     {@link #layout()} then, and restore it with {@link Strategy#place(List, List)}
   */
  public byte[] save() {
    return PlacementFormat.write(this);
  }

  /**
   * Returns whether the other has an equal strategy and equal nodes in the same order, and gives
   * each key the same owner. A restored placement equals the one that was saved.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Placement that
        && strategy.equals(that.strategy)
        && nodes().equals(that.nodes())
        && (locator == that.locator
            || followsFromTheSameNodes(that)
            || layout().equals(that.layout()));
  }

  @Override
  public int hashCode() {
    return 31 * strategy.hashCode() + nodes().hashCode();
  }

  @Override
  public String toString() {
    return strategy + " on " + nodes.length + (nodes.length == 1 ? " node" : " nodes");
  }

  NodeList list() {
    return list;
  }

  KeyHash keys() {
    return keys;
  }

  Locator locator() {
    return locator;
  }

  private boolean followsFromTheSameNodes(Placement other) {
    return strategy.guarantees().contains(Guarantee.HISTORY_INDEPENDENT)
        && list.placesLike(other.list);
  }

  private List<Node> replicasOfHash(long hash, int count) {
    if (count < 1 || count > nodes.length) {
      throw new IllegalArgumentException(
          "cannot choose " + count + " replicas: there are " + nodes.length + " nodes");
    }
    return Arrays.stream(list.zones().replicas(hash, count, locator, list))
        .mapToObj(i -> nodes[i])
        .toList();
  }
}
