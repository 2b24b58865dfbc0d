package dev.ringway.redis;

import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a new connection submits to the fence: it names itself first and reads the marker second,
 * while the fence raises the marker first and kills by name second. So either the connection sees
 * the new epoch, or the fence sees the connection, and operations need no check on the server.
 */
public final class Greeting {
  /** The command whose reply {@link #marker} takes. */
  public static final List<String> READ_MARKER =
      List.of("HMGET", Reserved.MARKER, "format", "cluster", "node", "epoch");

  private final ShardContext context;
  private final long epoch;

  public Greeting(ShardContext context) {
    this.context = context;
    this.epoch = context.knownEpoch().getAsLong();
  }

  /** Returns the command that names the connection {@code ringway:CLUSTER:MEMBER:EPOCH}. */
  public List<String> name() {
    return List.of("CLIENT", "SETNAME", prefix(context) + context.member() + ":" + epoch);
  }

  /** Returns the marker in the reply to {@link #READ_MARKER}, unless the server has none. */
  public static Optional<Marker> marker(List<@Nullable String> fields) {
    String format = fields.get(0);
    if (format == null) {
      return Optional.empty();
    }
    String epoch = String.valueOf(fields.get(3));
    return Optional.of(
        new Marker(
            format.matches("\\d{1,9}") ? Integer.parseInt(format) : Integer.MAX_VALUE,
            String.valueOf(fields.get(1)),
            String.valueOf(fields.get(2)),
            epoch.matches("\\d{1,18}") ? Long.parseLong(epoch) : Long.MAX_VALUE));
  }

  /**
   * Returns the lowest epoch whose operations may use the connection. Without a marker this asks
   * the registry, and may block.
   */
  public long lowestEpoch(Optional<Marker> marker) {
    marker.ifPresent(context::requireOwn);
    // A fence spares connections named for its own epoch, so those must serve no earlier one.
    return Math.max(epoch, marker.map(Marker::epoch).orElseGet(context.registryEpoch()::getAsLong));
  }

  /** Returns what the names of a cluster's connections start with. */
  static String prefix(ShardContext context) {
    return "ringway:" + context.cluster() + ":";
  }
}
