package dev.ringway.store.spi;

import dev.ringway.Node;
import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Who opens a shard, and for which node.
 *
 * @param cluster the cluster's id
 * @param node the node, always with an address
 * @param member the member's id
 * @param options the member's timing
 * @param knownEpoch the latest epoch that the member has seen
 * @param registryEpoch asks the registry for the latest epoch
 */
public record ShardContext(
    String cluster,
    Node node,
    String member,
    StoreOptions options,
    LongSupplier knownEpoch,
    LongSupplier registryEpoch) {

  /** Returns the address, password included. */
  public String address() {
    return node.address().orElseThrow();
  }

  /** Returns a message about this shard. */
  public String says(String problem) {
    return "node '" + node.name() + "' (" + node.displayAddress().orElseThrow() + ") " + problem;
  }

  /** Returns a failure of this shard. */
  public StoreException failure(String problem) {
    return new StoreException(says(problem));
  }

  /** Returns a failure of this shard after which the operation has certainly not happened. */
  public NotAppliedException refusal(String problem, @Nullable Throwable cause) {
    return new NotAppliedException(says(problem), cause);
  }

  /** Returns whether the marker is that of this node. */
  public boolean owns(Marker marker) {
    return marker.cluster().equals(cluster) && marker.node().equals(node.name());
  }

  /** Throws unless this release can read the shard, and it is this node's. */
  public void requireOwn(Marker marker) {
    if (marker.format() > Marker.FORMAT) {
      throw refusal(
          "has format %d; this release reads up to %d: upgrade Ringway"
              .formatted(marker.format(), Marker.FORMAT),
          null);
    }
    if (!marker.cluster().equals(cluster)) {
      throw refusal(
          "belongs to another cluster, as its node '%s': remove it there first"
              .formatted(marker.node()),
          null);
    }
    if (!owns(marker)) {
      throw refusal("holds the keys of node '" + marker.node() + "' of this cluster", null);
    }
  }

  /** Throws unless the marker lets an operation of this epoch in. */
  public void admit(Marker marker, long epoch) {
    requireOwn(marker);
    if (marker.epoch() > epoch) {
      throw outdated(marker.epoch(), epoch);
    }
  }

  /** Returns the refusal of an operation whose epoch has been fenced out. */
  public NotAppliedException outdated(long shardEpoch, long epoch) {
    return refusal("is at epoch " + shardEpoch + ", ahead of this member's " + epoch, null);
  }
}
