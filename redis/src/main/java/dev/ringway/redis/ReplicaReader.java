package dev.ringway.redis;

import dev.ringway.store.ReadFrom;
import dev.ringway.store.StoreException;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A store's reads from the replicas of one node, in turn. Thread-safe. */
final class ReplicaReader {
  private final ShardContext context;
  private final Replicas replicas;
  private final AtomicInteger turn = new AtomicInteger();
  private final AtomicLong pulledIn = new AtomicLong();

  ReplicaReader(ShardContext context, Replicas replicas) {
    this.context = context;
    this.replicas = replicas;
  }

  /** Notes that keys are being pulled to this node, which its replicas may not have seen yet. */
  void pulling(long epoch) {
    pulledIn.accumulateAndGet(epoch, Math::max);
  }

  /** Returns null if it is the primary's turn, or the replica's answer cannot be relied on. */
  @Nullable List<@Nullable Object> get(long epoch, List<byte[]> keys) {
    if (context.options().readFrom() == ReadFrom.PRIMARY) {
      return null;
    }
    List<Replicas.Replica> fit = replicas.fitFor(epoch);
    int servers = fit.size() + (context.options().readFrom() == ReadFrom.ANY ? 1 : 0);
    int chosen = Math.floorMod(turn.getAndIncrement(), Math.max(1, servers));
    if (chosen >= fit.size() || pulledIn.get() >= epoch) {
      return null;
    }
    Replicas.Replica replica = fit.get(chosen);
    try {
      return replica
          .server()
          .run(
              link -> {
                keys.forEach(key -> link.send("GET", key));
                link.send(Greeting.READ_MARKER);
                List<@Nullable Object> values = link.results();
                // Keys are only dropped behind a fence, which reaches the replica in order.
                Optional<Marker> marker = Greeting.marker(Link.texts(values.remove(keys.size())));
                context.admit(marker.orElseThrow(() -> context.failure("has no marker")), epoch);
                return values;
              });
    } catch (StoreException e) {
      replica.failed();
      return null;
    }
  }
}
