package dev.ringway;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One unit of load on a node, from {@link BoundedLoads#acquire(String)} until it is closed.
 * Thread-safe.
 *
 * @param <T> what a key is sent to
 */
public final class Lease<T> implements AutoCloseable {
  private final BoundedLoads<T> loads;
  private final Node node;
  private final T target;
  private final AtomicBoolean closed = new AtomicBoolean();

  Lease(BoundedLoads<T> loads, Node node, T target) {
    this.loads = loads;
    this.node = node;
    this.target = target;
  }

  /** {@return the node that bears the load} */
  public Node node() {
    return node;
  }

  /** {@return the node's target} */
  public T target() {
    return target;
  }

  /** Takes the load off the node. Closing again does nothing. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      loads.release(node);
    }
  }
}
