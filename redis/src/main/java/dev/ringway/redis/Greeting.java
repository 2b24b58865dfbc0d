package dev.ringway.redis;

import dev.ringway.store.StoreException;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * How a new connection submits to the fence: it takes a name with its epoch first and reads the
 * marker second, while the fence raises the marker first and kills all earlier names second. So
 * either the connection sees the new epoch, or the fence sees the connection, and operations need
 * no check on the server.
 *
 * <p>A cache evicts its marker, and a restart or a failover may bring an old one back. Then the
 * registry is asked instead, which has each epoch before its fence goes up. If the registry is down
 * as well, the {@link Witness} still knows of every fence since the server started.
 */
public final class Greeting {
  /** The command whose reply {@link #marker} takes. */
  public static final List<String> READ_MARKER =
      List.of("HMGET", Reserved.MARKER, "format", "cluster", "node", "epoch");

  /** The command to send after {@link #askWitness}, and whose reply {@link #isPrimary} takes. */
  public static final List<String> ASK_ROLE = ReplicationInfo.ASK;

  /** How long the registry is waited for when the server's own word would do. */
  private static final Duration SECOND_OPINION = Duration.ofSeconds(1);

  /**
   * What a greeting comes to.
   *
   * @param lowestEpoch the lowest epoch whose operations may use the connection
   * @param markAnew whether the server lacks its marker or its witness, and the registry has just
   *     confirmed the connection's epoch as the latest
   */
  record Verdict(long lowestEpoch, boolean markAnew) {}

  private final ShardContext context;
  private final long epoch;

  public Greeting(ShardContext context, long epoch) {
    this.context = context;
    this.epoch = epoch;
  }

  /**
   * Returns the command that names the connection {@code ringway:CLUSTER:MEMBER:EPOCH}. An open
   * connection may send it to move on to a later epoch, behind its last command of an earlier one.
   */
  public List<String> name() {
    return name(context.member());
  }

  /** Returns the command that names a connection which writes no key, so that no fence ends it. */
  public static List<String> nameUnfenced(ShardContext context) {
    return List.of(
        "CLIENT", "SETNAME", "ringway-aux:" + context.cluster() + ":" + context.member());
  }

  /** Returns the command to send after {@link #READ_MARKER}. A server may refuse it. */
  public List<String> askWitness() {
    return Witness.question(context, epoch);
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
   * Returns the lowest epoch whose operations may use the connection. This may ask the registry,
   * and block.
   *
   * @param witness the numbers in the reply to {@link #askWitness}, or none if that was an error
   * @param role the text of the reply to {@link #ASK_ROLE}
   */
  public long lowestEpoch(Optional<Marker> marker, List<Long> witness, String role) {
    return judge(marker, witness, new ReplicationInfo(Info.parse(role)).promoted()).lowestEpoch();
  }

  public static boolean isPrimary(String role) {
    return new ReplicationInfo(Info.parse(role)).primary();
  }

  Verdict judge(Optional<Marker> marker, List<Long> witness, boolean promoted) {
    marker.ifPresent(context::requireOwn);
    // A fence spares connections named for its own epoch, so those must serve no earlier one.
    long lowest =
        Math.max(
            Witness.sawLaterFence(witness) ? epoch + 1 : epoch,
            marker.map(Marker::epoch).orElse(0L));
    boolean attentive = Witness.isAttentive(witness);
    boolean marked = marker.isPresent() && (attentive || witness.isEmpty());
    // While a server was a replica, its witness missed fences and its marker may have lagged.
    if (lowest > epoch || (marked && !promoted)) {
      return new Verdict(lowest, false);
    }
    long latest = marker.isPresent() || attentive ? secondOpinion() : registryEpoch();
    return new Verdict(Math.max(lowest, latest), latest == epoch && !marked);
  }

  List<String> name(String user) {
    return List.of("CLIENT", "SETNAME", prefix(context) + user + ":" + epoch);
  }

  /** Returns what the names of a cluster's fenced connections start with. */
  static String prefix(ShardContext context) {
    return "ringway:" + context.cluster() + ":";
  }

  private long registryEpoch() {
    try {
      return context.registryEpoch().getAsLong();
    } catch (StoreException e) {
      throw context.refusal(
          "has lost all record of its fence, as in a restart without data, so only the registry"
              + " can tell whether it still owns its keys: "
              + e.getMessage(),
          e);
    }
  }

  /** Returns the registry's epoch, or 0 if it does not answer soon. */
  private long secondOpinion() {
    try {
      return CompletableFuture.supplyAsync(context.registryEpoch()::getAsLong, Greeting::detach)
          .completeOnTimeout(0L, SECOND_OPINION.toMillis(), TimeUnit.MILLISECONDS)
          .join();
    } catch (CompletionException e) {
      return 0;
    }
  }

  private static void detach(Runnable task) {
    Thread thread = new Thread(task, "ringway-greeting");
    thread.setDaemon(true);
    thread.start();
  }
}
