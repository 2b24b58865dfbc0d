package dev.ringway.store.member;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.Step;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.ShardContext;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * How a member routes keys during one epoch, and a count of the operations doing so. Get it from
 * {@link Member#enter()}, and close it once when the operation is over.
 *
 * <p>An operation on a key asks for its {@link #owner} and its {@link #source}. With no source, it
 * runs on the owner. With one, it closes the view and waits for the next if this one {@link
 * #holds}; otherwise it first {@link #pull}s the key. A write also asks for its {@link
 * #writePause}.
 */
public final class View implements AutoCloseable {
  private final ClusterState state;
  private final Shards shards;
  private final Throttle throttle;
  private final Placement routing;

  /** The placement that is not routed by, while it matters to operations. */
  private final @Nullable Placement other;

  private final AtomicReferenceArray<@Nullable Shard> owners;

  /** The operations in flight, plus one while this is the member's latest view. */
  private final AtomicInteger users = new AtomicInteger(1);

  private final CompletableFuture<Boolean> superseded = new CompletableFuture<>();
  private final CompletableFuture<Boolean> drained = new CompletableFuture<>();

  View(ClusterState state, Shards shards, Throttle throttle) {
    this.state = state;
    this.shards = shards;
    this.throttle = throttle;
    this.routing = state.routing();
    this.other =
        state.moving()
            ? state.placement()
            : state.at(Phase.SWITCH) ? state.running().target() : null;
    this.owners = new AtomicReferenceArray<>(routing.nodes().size());
  }

  public ClusterState state() {
    return state;
  }

  public long epoch() {
    return state.epoch();
  }

  /** Returns the nodes that {@link #owner} indexes. */
  public List<Node> owners() {
    return routing.nodes();
  }

  /** Returns the index of the node on which operations on a key run. */
  public int owner(byte[] bytes, int offset, int length) {
    return routing.locateIndex(bytes, offset, length);
  }

  /**
   * Returns the node at the other end of a key's move, or null if operations need not mind one: as
   * when the key stays, or is being copied or cleared.
   */
  public @Nullable Node source(byte[] bytes, int offset, int length, int owner) {
    return other == null ? null : otherEnd(other, bytes, offset, length, owner);
  }

  /**
   * Returns 0 if a key may be written now. Otherwise the writer closes the view, waits this many
   * nanoseconds, and asks again. Reads never pause.
   */
  public long writePause(byte[] bytes, int offset, int length, int owner) {
    boolean braked =
        throttle.engaged()
            && state.copying()
            && otherEnd(state.running().target(), bytes, offset, length, owner) != null;
    return braked ? throttle.pause(bytes, offset, length) : 0;
  }

  /** Returns whether operations on moving keys must wait for a later view. */
  public boolean holds() {
    return state.at(Step.PREPARE);
  }

  /** Brings moving keys to their owner, where operations on them may then run. */
  public void pull(Node source, int owner, List<byte[]> keys) {
    if (!state.discarded(source.name())) {
      NotAppliedException.repeatable(() -> shard(source).handOver(epoch(), shard(owner), keys));
    }
  }

  /** Returns an owner's shard. */
  public Shard shard(int owner) {
    Shard shard = owners.get(owner);
    if (shard == null) {
      shard = shard(owners().get(owner));
      owners.set(owner, shard);
    }
    return shard;
  }

  /** Returns any node's shard. */
  public Shard shard(Node node) {
    return shards.of(state, node);
  }

  /** Returns what a caller needs to make its own connections to a node's shard. */
  public ShardContext context(Node node) {
    return shards.context(state, node);
  }

  /** Completes when the member has a later view. */
  public CompletableFuture<Boolean> superseded() {
    return superseded;
  }

  @Override
  public void close() {
    if (users.decrementAndGet() == 0) {
      drained.complete(true);
    }
  }

  private @Nullable Node otherEnd(
      Placement placement, byte[] bytes, int offset, int length, int owner) {
    Node node = placement.locate(bytes, offset, length);
    return node.name().equals(owners().get(owner).name()) ? null : node;
  }

  boolean tryEnter() {
    for (int seen = users.get(); seen > 0; seen = users.get()) {
      if (users.compareAndSet(seen, seen + 1)) {
        return true;
      }
    }
    return false;
  }

  /** Stops being the latest view; the result completes when its last operation is over. */
  CompletableFuture<Boolean> retire() {
    close();
    superseded.complete(true);
    return drained;
  }
}
