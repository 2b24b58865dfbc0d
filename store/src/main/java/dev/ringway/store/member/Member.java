package dev.ringway.store.member;

import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.Registry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * One process's part in a cluster. Thread-safe.
 *
 * <p>Operations read the latest {@link View} from a volatile field and count themselves in it; they
 * take no lock and never ask the registry unless a shard turns them away. A newer state replaces
 * the view at once, and is acknowledged when the last operation of all earlier views is over. An
 * acknowledgement only tells a change that it need not wait: safety never rests on a lease or a
 * clock.
 */
public final class Member implements AutoCloseable {
  /** Ends the id of a member that can read a state of format 2. Earlier ids are all hex digits. */
  private static final String READS_FORMAT_2 = "v2";

  private final String id =
      UUID.randomUUID().toString().replace("-", "").substring(0, 16) + READS_FORMAT_2;
  private final Backends backends;
  private final Registry registry;
  private final StateFormat format;
  private final Shards shards;
  private final Workers workers = new Workers();
  private final Throttle throttle = new Throttle();
  private final Watcher watcher;
  private final AtomicLong reached = new AtomicLong();
  private CompletableFuture<Void> earlierViews = CompletableFuture.completedFuture(null);
  private ClusterState latest;
  private volatile View view;
  private volatile boolean closed;

  private Member(Backends backends, Registry registry) {
    this.backends = backends;
    this.registry = registry;
    this.format = new StateFormat(backends.location());
    this.shards = newShards();
    this.watcher = new Watcher(this);
    this.latest = format.read(document());
    this.view = new View(latest, shards, throttle);
  }

  /** Opens an existing cluster. */
  public static Member join(Backends backends) {
    Registry registry = backends.registry().get();
    try {
      Member member = new Member(backends, registry);
      // The lease comes before the state that is used, or a change could overlook this member.
      registry.join(member.id, member.watcher::wake);
      member.reached.accumulateAndGet(member.state().epoch(), Math::max);
      member.refresh();
      member.watcher.start();
      return member;
    } catch (RuntimeException e) {
      registry.close();
      throw e;
    }
  }

  public String id() {
    return id;
  }

  public StoreOptions options() {
    return backends.options();
  }

  public Registry registry() {
    return registry;
  }

  /** Returns the live members that are too old to follow a change that copies keys. */
  public List<String> outdatedMembers() {
    return registry.members().keySet().stream()
        .filter(other -> !other.endsWith(READS_FORMAT_2))
        .sorted()
        .toList();
  }

  /** Throws, naming them, if there are such members. */
  public void requireNoOlderMember() {
    List<String> outdated = outdatedMembers();
    if (!outdated.isEmpty()) {
      throw new StoreException(
          (outdated.size() == 1 ? "member %s runs" : "members %s run")
                  .formatted(String.join(", ", outdated))
              + " an older release of Ringway, which cannot follow this change: upgrade or stop"
              + " every older proxy and Store first (CLIENT LIST on a Redis shard shows where each"
              + " member connects from)");
    }
  }

  public Shards shards() {
    return shards;
  }

  public Workers workers() {
    return workers;
  }

  /** Returns a separate set of shards, for trying out a state that is not published. */
  public Shards newShards() {
    return new Shards(backends, id, () -> state().epoch(), () -> refresh().epoch());
  }

  /** Returns the latest state that this member has seen. */
  public ClusterState state() {
    return view.state();
  }

  /** Begins an operation, which must close the view when it is over. */
  public View enter() {
    while (true) {
      requireOpen();
      View current = view;
      if (current.tryEnter()) {
        return current;
      }
    }
  }

  /** Runs an action in a view, and again in a newer one whenever a shard turns it away. */
  public <T> T inView(Function<View, T> action) {
    while (true) {
      View entered = enter();
      try (entered) {
        return action.apply(entered);
      } catch (NotAppliedException e) {
        catchUp(entered, e);
      }
    }
  }

  /** Returns if there is a view after the one in which an operation was refused, or rethrows. */
  public void catchUp(View refused, NotAppliedException refusal) {
    if (state().epoch() == refused.epoch()) {
      try {
        refresh();
      } catch (StoreException e) {
        throw new StoreException(refusal.getMessage() + "; " + e.getMessage(), refusal);
      }
    }
    if (state().epoch() == refused.epoch()) {
      throw refusal;
    }
  }

  /** Returns how long a view may hold an operation: long enough to wait out and fence a member. */
  public Duration holdLimit() {
    return options().lease().multipliedBy(2).plus(options().timeout());
  }

  /** Waits for the view after one that holds an operation. */
  public void awaitRelease(View holding) {
    try {
      holding.superseded().get(holdLimit().toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException | ExecutionException e) {
      throw new StoreException(
          "a change of nodes is stuck in its prepare step: see status, then resume or abort it", e);
    } catch (InterruptedException e) {
      throw Workers.interrupted(e);
    }
  }

  /** Asks the registry for the state, and routes by it from now on. */
  public ClusterState refresh() {
    requireOpen();
    return install(format.read(document()));
  }

  /**
   * Replaces the state of one epoch by what follows from it.
   *
   * @return the new state, or nothing if the state had changed already
   */
  public Optional<ClusterState> publish(long epoch, UnaryOperator<ClusterState> successor) {
    while (true) {
      requireOpen();
      Registry.Document stored = stored();
      ClusterState current = format.read(stored.text());
      install(current);
      if (current.epoch() != epoch) {
        return Optional.empty();
      }
      ClusterState next = successor.apply(current);
      if (replace(stored, format.write(next))) {
        install(next);
        return Optional.of(next);
      }
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      watcher.stop();
      workers.close();
      view.superseded().complete(true);
      shards.close();
      registry.close();
    }
  }

  /** Returns the epoch before which no operation of this member is in flight. */
  long reached() {
    return reached.get();
  }

  /** Returns the number that rises, within an epoch, whenever the rebalancer shows it is alive. */
  static long beat(ClusterState state) {
    return state.change() == null ? 0 : state.running().brake().beat();
  }

  /** A write that reports failure may have been applied, so what is stored has the last word. */
  private boolean replace(Registry.Document expected, String text) {
    try {
      return registry.replace(expected, text) || document().equals(text);
    } catch (StoreException failure) {
      try {
        if (document().equals(text)) {
          return true;
        }
      } catch (StoreException again) {
        failure.addSuppressed(again);
      }
      throw failure;
    }
  }

  /** Takes up a state unless a newer one is known, and returns the newest. */
  private synchronized ClusterState install(ClusterState next) {
    if (!next.id().equals(latest.id())) {
      throw new StoreException("another cluster has replaced the one at " + backends.location());
    }
    if (next.epoch() > latest.epoch()
        || (next.epoch() == latest.epoch() && beat(next) > beat(latest))) {
      latest = next;
      throttle.follow(next);
    }
    View old = view;
    if (next.epoch() > old.epoch()) {
      view = new View(next, shards, throttle);
      earlierViews =
          CompletableFuture.allOf(earlierViews, old.retire())
              .thenRun(
                  () -> {
                    reached.accumulateAndGet(next.epoch(), Math::max);
                    watcher.wake();
                  });
    }
    return latest;
  }

  private String document() {
    return stored().text();
  }

  private Registry.Document stored() {
    return registry
        .read()
        .orElseThrow(() -> new StoreException("there is no cluster at " + backends.location()));
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
  }
}
