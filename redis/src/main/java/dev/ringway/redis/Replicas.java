package dev.ringway.redis;

import dev.ringway.redis.ReplicationInfo.Follower;
import dev.ringway.store.StoreException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Finds a primary's replicas, and knows which are fit to be read. Thread-safe, and idle until
 * asked.
 *
 * <p>It notes, several times a second, how long the primary's log is. A replica is fit for an epoch
 * once it has applied as much as a note that was taken in that epoch, and only while that note is
 * recent. So it has every key that moved here before the epoch, and is not far behind. That it has
 * not yet dropped keys that moved away is for each read to check, by the replica's marker.
 */
final class Replicas implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofMillis(200);
  private static final Duration TIMEOUT = Duration.ofSeconds(1);

  private record Note(long epoch, long generation, String log, long offset, long takenAt) {}

  /** One replica, and the latest note that it is known to have reached. */
  static final class Replica {
    private final Endpoint endpoint;
    private final Server server;
    private final AtomicBoolean checking = new AtomicBoolean();
    private volatile @Nullable Note reached;

    private Replica(Endpoint endpoint, Server server) {
      this.endpoint = endpoint;
      this.server = server;
    }

    Endpoint endpoint() {
      return endpoint;
    }

    Server server() {
      return server;
    }

    /** Has it skipped until it is next found fit. */
    void failed() {
      reached = null;
    }
  }

  private final Server primary;
  private final long maxLagNanos;
  private final Ticker ticker = new Ticker(INTERVAL, this::tick);
  private final AtomicBoolean noting = new AtomicBoolean();
  private final Deque<Note> notes = new ConcurrentLinkedDeque<>();
  private final Map<String, Replica> replicas = new ConcurrentHashMap<>();

  Replicas(Server primary) {
    this.primary = primary;
    this.maxLagNanos = primary.address.maxLag().toNanos();
  }

  /** Returns the replicas that may be read in an epoch, without blocking. */
  List<Replica> fitFor(long epoch) {
    ticker.start();
    long now = System.nanoTime();
    List<Replica> fit = new ArrayList<>(replicas.size());
    for (Replica replica : replicas.values()) {
      Note note = replica.reached;
      if (note != null
          && note.epoch() == epoch
          && note.generation() == primary.generation()
          && now - note.takenAt() <= maxLagNanos) {
        fit.add(replica);
      }
    }
    return fit;
  }

  @Override
  public void close() {
    ticker.close();
    replicas.values().forEach(replica -> replica.server.close());
  }

  private void tick() {
    if (!noting.getAndSet(true)) {
      ticker.execute(this::takeNote);
    }
  }

  private void takeNote() {
    try {
      long epoch = primary.context.knownEpoch().getAsLong();
      long generation = primary.generation();
      long now = System.nanoTime();
      ReplicationInfo info = primary.read(epoch, ReplicationInfo::of);
      notes.removeIf(note -> now - note.takenAt() > maxLagNanos);
      notes.addFirst(new Note(epoch, generation, info.log(), info.offset(), now));
      follow(info.followers().stream().filter(Follower::online).toList());
    } catch (StoreException e) {
      // Without new notes, every replica soon counts as too far behind.
    } finally {
      noting.set(false);
    }
  }

  private void follow(List<Follower> online) {
    List<String> names = new ArrayList<>();
    for (Follower follower : online) {
      String name = Endpoint.join(follower.host(), follower.port());
      names.add(name);
      Replica replica = replicas.computeIfAbsent(name, absent -> open(follower));
      if (!replica.checking.getAndSet(true)) {
        ticker.execute(() -> check(replica));
      }
    }
    for (String name : List.copyOf(replicas.keySet())) {
      Replica gone = names.contains(name) && !ticker.closed() ? null : replicas.remove(name);
      if (gone != null) {
        gone.server.close();
      }
    }
  }

  private Replica open(Follower follower) {
    Endpoint endpoint = Endpoint.of(follower.host(), follower.port());
    return new Replica(endpoint, Server.ofReplica(primary.context, endpoint, TIMEOUT));
  }

  private void check(Replica replica) {
    try {
      ReplicationInfo info = replica.server.read(ReplicationInfo::of);
      replica.reached =
          notes.stream()
              .filter(note -> info.following() && note.log().equals(info.log()))
              .filter(note -> note.offset() <= info.offset())
              .findFirst()
              .orElse(null);
    } catch (StoreException e) {
      replica.failed();
    } finally {
      replica.checking.set(false);
    }
  }
}
