package dev.ringway;

import dev.ringway.internal.NodeList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Sends keys to the caller's own objects, such as data sources, clients or URLs, while nodes come,
 * go and fail. Thread-safe.
 *
 * <p>A key goes to the first node that is up among its {@linkplain Placement#replicas(String, int)
 * replicas}. So a node marked down sheds only its own keys, spread over the others, and gets them
 * back when marked up. That suits caches and stateless servers; where a node holds the only copy of
 * its data, do not mark it down.
 *
 * <p>All state is one immutable value behind a volatile field. A lookup reads the field once and
 * never blocks. Changes take turns: each builds the next value aside, then swaps it in.
 *
 * @param <T> what a key is sent to
 */
public final class Router<T> {
  private final Function<Node, T> targetOf;
  private final Object changeLock = new Object();
  private volatile RouterState<T> routes;

  private Router(Placement placement, Function<Node, T> targetOf) {
    this.targetOf = targetOf;
    this.routes = RouterState.of(placement, targetOf);
  }

  /**
   * {@return a router with all nodes up}
   *
   * @param <T> what a key is sent to
   * @param placement the first nodes and their strategy
   * @param targets gives a node's target; called once when a node joins or changes its address, and
   *     never by a lookup
   * @throws IllegalArgumentException if {@code targets} returns null
   */
  public static <T> Router<T> of(Placement placement, Function<? super Node, ? extends T> targets) {
    return new Router<>(placement, targets::apply);
  }

  /**
   * {@return the key's target}
   *
   * @param key any text
   * @throws IllegalStateException if all nodes are down
   */
  public T route(String key) {
    RouterState<T> now = routes;
    return now.target(now.choose(now.placement().keys().of(key)));
  }

  /**
   * {@return the key's target}
   *
   * @param key any bytes
   * @throws IllegalStateException if all nodes are down
   */
  public T route(byte[] key) {
    RouterState<T> now = routes;
    return now.target(now.choose(now.placement().keys().of(key, 0, key.length)));
  }

  /**
   * {@return the key's target}
   *
   * @param key any number, hashed as its eight bytes. That is another key than its digits: to agree
   *     with a system that sees the number as text, pass {@code Long.toString(key)}.
   * @throws IllegalStateException if all nodes are down
   */
  public T route(long key) {
    RouterState<T> now = routes;
    return now.target(now.choose(now.placement().keys().of(key)));
  }

  /**
   * {@return the node whose target {@link #route(String)} gives now} That is the key's owner, or
   * the node that stands in while the owner is down.
   *
   * @param key any text
   * @throws IllegalStateException if all nodes are down
   */
  public Node locate(String key) {
    RouterState<T> now = routes;
    return now.node(now.choose(now.placement().keys().of(key)));
  }

  /**
   * {@return the node whose target {@link #route(byte[])} gives now} That is the key's owner, or
   * the node that stands in while the owner is down.
   *
   * @param key any bytes
   * @throws IllegalStateException if all nodes are down
   */
  public Node locate(byte[] key) {
    RouterState<T> now = routes;
    return now.node(now.choose(now.placement().keys().of(key, 0, key.length)));
  }

  /**
   * {@return the node whose target {@link #route(long)} gives now} That is the key's owner, or the
   * node that stands in while the owner is down.
   *
   * @param key any number, which is another key than its digits
   * @throws IllegalStateException if all nodes are down
   */
  public Node locate(long key) {
    RouterState<T> now = routes;
    return now.node(now.choose(now.placement().keys().of(key)));
  }

  /** {@return the placement in force, which knows nothing of health} */
  public Placement placement() {
    return routes.placement();
  }

  /**
   * Replaces the nodes in one step, as {@link Placement#withNodes} does. Nothing is rebuilt if the
   * names and weights are the present ones, in any order where the strategy ignores order.
   *
   * @param nodes all nodes after the change
   * @return the targets that are no longer used, for the caller to close
   * @throws IllegalArgumentException if the strategy cannot make this change, which leaves the
   *     router as it was
   */
  public List<T> update(List<Node> nodes) {
    synchronized (changeLock) {
      Placement present = routes.placement();
      List<Node> ordered =
          present.strategy().guarantees().contains(Guarantee.ORDER_INDEPENDENT)
              ? inOrderOf(present.list(), nodes)
              : nodes;
      return update(present.withNodes(ordered));
    }
  }

  /**
   * Replaces the placement in one step. A node with the same name and address keeps its target and
   * its health; any other starts up.
   *
   * @param placement the new placement, of any strategy
   * @return the targets that are no longer used, for the caller to close
   */
  public List<T> update(Placement placement) {
    synchronized (changeLock) {
      RouterState<T> old = routes;
      RouterState<T> next = old.with(placement, targetOf);
      routes = next;
      Set<T> seen = Collections.newSetFromMap(new IdentityHashMap<>());
      seen.addAll(next.targets());
      return old.targets().stream().filter(seen::add).toList();
    }
  }

  /**
   * Sends a node's keys to the others until it is marked up.
   *
   * @param name the node's name
   * @throws IllegalArgumentException if there is no such node
   */
  public void markDown(String name) {
    mark(name, false);
  }

  /**
   * Gives a node its keys back.
   *
   * @param name the node's name
   * @throws IllegalArgumentException if there is no such node
   */
  public void markUp(String name) {
    mark(name, true);
  }

  /**
   * {@return whether a node is up}
   *
   * @param name the node's name
   * @throws IllegalArgumentException if there is no such node
   */
  public boolean isUp(String name) {
    return routes.isUp(name);
  }

  /**
   * {@return a new count of leases on this router's nodes, which caps the load of each} It follows
   * this router's nodes and their health.
   *
   * @param epsilon how far a node may exceed its share of the leases: 0.25 allows a quarter more
   * @throws IllegalArgumentException if epsilon is negative or not finite
   */
  public BoundedLoads<T> boundedLoads(double epsilon) {
    return new BoundedLoads<>(this, epsilon);
  }

  RouterState<T> routes() {
    return routes;
  }

  private void mark(String name, boolean up) {
    synchronized (changeLock) {
      routes = routes.withHealth(name, up);
    }
  }

  /** Returns the nodes in the present order if they have the present names, else as they are. */
  private static List<Node> inOrderOf(NodeList present, List<Node> nodes) {
    if (nodes.size() != present.size()) {
      return nodes;
    }
    List<Node> ordered = new ArrayList<>(nodes);
    boolean[] placed = new boolean[nodes.size()];
    for (Node node : nodes) {
      int index = present.indexOf(node.name());
      if (index < 0 || placed[index]) {
        return nodes;
      }
      placed[index] = true;
      ordered.set(index, node);
    }
    return ordered;
  }
}
