package dev.ringway;

import dev.ringway.internal.LoadCounts;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * Consistent hashing with bounded loads: Mirrokni, Thorup and Zadimoghaddam (2018). Thread-safe.
 *
 * <p>A lease counts as one unit of load until it is closed. With L leases open, the new one
 * included, a node has room while it holds fewer than ceil((1 + ε) × L × its share of the weight
 * that is up). A key goes to the first of its replicas that is up and has room. The caps sum to at
 * least L, so there always is one. Open leases are never moved: after others close, a node may be
 * above its cap, and then takes no more.
 *
 * <p>Choosing a node and counting its lease are one step under a lock, which makes the bound exact.
 * The router's lookups and changes never take that lock.
 *
 * @param <T> what a key is sent to
 */
public final class BoundedLoads<T> {
  private final Router<T> router;
  private final double epsilon;
  private final Object lock = new Object();
  private final LoadCounts counts = new LoadCounts();

  BoundedLoads(Router<T> router, double epsilon) {
    this.router = router;
    this.epsilon = LoadCounts.checkEpsilon(epsilon);
  }

  /**
   * {@return a lease on the key's owner if that has room, or else on its next replica that has}
   *
   * @param key any text
   * @throws IllegalStateException if all nodes are down
   */
  public Lease<T> acquire(String key) {
    return acquire(placement -> placement.keys().of(key));
  }

  /**
   * {@return a lease on the key's owner if that has room, or else on its next replica that has}
   *
   * @param key any bytes
   * @throws IllegalStateException if all nodes are down
   */
  public Lease<T> acquire(byte[] key) {
    return acquire(placement -> placement.keys().of(key, 0, key.length));
  }

  /**
   * {@return a lease on the key's owner if that has room, or else on its next replica that has}
   *
   * @param key any number, hashed as its eight bytes. That is another key than its digits: to agree
   *     with a system that sees the number as text, pass {@code Long.toString(key)}.
   * @throws IllegalStateException if all nodes are down
   */
  public Lease<T> acquire(long key) {
    return acquire(placement -> placement.keys().of(key));
  }

  /** {@return the open leases of each node that has any, by name, at one instant} */
  public Map<String, Integer> loads() {
    synchronized (lock) {
      return counts.copy();
    }
  }

  void release(Node node) {
    synchronized (lock) {
      counts.remove(node.name());
    }
  }

  private Lease<T> acquire(ToLongFunction<Placement> key) {
    RouterState<T> routes = router.routes();
    long hash = key.applyAsLong(routes.placement());
    int chosen;
    synchronized (lock) {
      chosen =
          routes.choose(
              hash, node -> counts.hasRoom(routes.node(node).name(), routes.share(node), epsilon));
      counts.add(routes.node(chosen).name());
    }
    return new Lease<>(this, routes.node(chosen), routes.target(chosen));
  }
}
