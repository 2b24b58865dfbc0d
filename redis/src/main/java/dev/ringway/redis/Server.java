package dev.ringway.redis;

import dev.ringway.store.Replication;
import dev.ringway.store.StoreException;
import dev.ringway.store.spi.BusyException;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.ShardContext;
import java.io.IOException;
import java.time.Duration;
import java.util.Deque;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * The connections to one node's primary, or to one replica. Thread-safe. Each serves one epoch, the
 * one in its name, so that a fence can end all of earlier epochs without asking who still uses
 * them.
 */
final class Server implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 128;
  private static final long TRUSTED_IDLE_NANOS = Duration.ofSeconds(1).toNanos();

  final ShardContext context;
  final RedisAddress address;
  final Duration timeout;
  private final Semaphore permits = new Semaphore(MAX_CONNECTIONS);
  private final Deque<Link> idleFenced = new ConcurrentLinkedDeque<>();
  private final Deque<Link> idleUnfenced = new ConcurrentLinkedDeque<>();
  private final Set<Link> all = ConcurrentHashMap.newKeySet();
  private final AtomicLong generation = new AtomicLong();
  private final Locator locator;
  private final boolean replica;
  private final Ticker timeouts;
  private volatile boolean closed;

  /** Stands for whichever server is the node's primary. */
  Server(ShardContext context) {
    this(context, null, context.options().timeout());
  }

  private Server(ShardContext context, @Nullable Endpoint fixed, Duration usualTimeout) {
    this.context = context;
    this.address = new RedisAddress(context.node());
    this.replica = fixed != null;
    this.timeout = replica ? usualTimeout : address.timeout().orElse(usualTimeout);
    this.locator = fixed != null ? () -> fixed : address.locator(timeout, this::startOver);
    this.timeouts = new Ticker(timeout.dividedBy(10), this::enforceTimeouts);
  }

  static Server ofReplica(ShardContext context, Endpoint replica, Duration timeout) {
    return new Server(context, replica, timeout);
  }

  Endpoint locate() throws IOException {
    return locator.locate();
  }

  /** Returns a number that rises whenever all connections are given up for another server's. */
  long generation() {
    return generation.get();
  }

  int promotableReplicas() {
    return locator.promotableReplicas();
  }

  void doubt() {
    locator.doubt();
  }

  /** Gives up a server that has turned out to be no primary. */
  void demoted() {
    doubt();
    startOver();
  }

  void requirePrimary(ReplicationInfo info) {
    if (!info.primary()) {
      demoted();
      throw context.refusal(Failures.REPLICA, new BusyException(Failures.REPLICA));
    }
  }

  /** Asks the server that the address leads to, whatever its role. */
  Replication replication() {
    Link link = connect(Link.UNFENCED, same -> {});
    try {
      return use(link, ReplicationInfo::of).describe(link.wire().server());
    } finally {
      discard(link);
    }
  }

  /** Runs work that writes no user's key, whatever the marker says. It is never repeated. */
  <T> T run(Function<Link, T> work) {
    return run(Link.UNFENCED, work);
  }

  /**
   * Runs work on a connection that has not been fenced against this epoch. It is never repeated.
   */
  <T> T run(long epoch, Function<Link, T> work) {
    acquire();
    try {
      Link link = borrow(epoch);
      T result = use(link, work);
      idle(epoch).push(link);
      return result;
    } finally {
      permits.release();
    }
  }

  /** Runs work that can be repeated, and once more if the first connection turns out dead. */
  <T> T read(long epoch, Function<Link, T> work) {
    long start = System.nanoTime();
    try {
      return run(epoch, work);
    } catch (StoreException e) {
      boolean quick = System.nanoTime() - start < timeout.toNanos();
      if (!(e.getCause() instanceof JedisConnectionException && quick)) {
        throw e;
      }
      return NotAppliedException.repeatable(() -> run(epoch, work));
    }
  }

  /** Runs work that needs no epoch and can be repeated. */
  <T> T read(Function<Link, T> work) {
    return read(Link.UNFENCED, work);
  }

  /** Runs work on a new connection that it may leave in any state. */
  <T> T once(Function<Link, T> work) {
    Link link = connect();
    try {
      return use(link, work);
    } finally {
      discard(link);
    }
  }

  /** Runs work on a given connection, and discards that if the work fails. */
  <T> T use(Link link, Function<Link, T> work) {
    boolean clean = false;
    try {
      T result = work.apply(link);
      clean = true;
      return result;
    } catch (JedisConnectionException e) {
      // Whatever ended this connection has most likely ended its siblings.
      doubt();
      discardAll(idleFenced);
      discardAll(idleUnfenced);
      throw new StoreException(context.says(describe(e, link)), e);
    } catch (JedisDataException e) {
      String error = String.valueOf(e.getMessage());
      if (Failures.isReadOnly(error)) {
        demoted();
        throw new BusyException(context.says(Failures.REPLICA));
      }
      throw Failures.busy(error)
          .<StoreException>map(why -> new BusyException(context.says(why)))
          .orElseGet(() -> context.failure("replied: " + address.scrub(error)));
    } finally {
      if (!clean || closed) {
        discard(link);
      }
    }
  }

  /** Does the same with work that has no result. */
  void perform(Link link, Consumer<Link> work) {
    use(
        link,
        same -> {
          work.accept(same);
          return true;
        });
  }

  /** Opens a connection outside the pool that no fence ends. The caller has to discard it. */
  Link connect() {
    return connect(context.member(), Link.UNFENCED);
  }

  /** Opens a connection outside the pool, in a user's name. The caller has to discard it. */
  Link connect(String user, long epoch) {
    long before = generation();
    try {
      return connect(epoch, link -> greet(link, user));
    } catch (NotAppliedException e) {
      // Nothing has been sent yet, so a server that has just been replaced deserves a second look.
      if (generation() == before) {
        throw e;
      }
      return connect(epoch, link -> greet(link, user));
    }
  }

  private Link connect(long epoch, Consumer<Link> greeting) {
    if (closed) {
      throw context.refusal("is closed", null);
    }
    timeouts.start();
    Link link = null;
    boolean greeted = false;
    try {
      long before = generation();
      Endpoint server = locate();
      link = new Link(Wire.connect(server, address.tls(), timeout), epoch);
      all.add(link);
      if (generation() != before && !server.equals(locate())) {
        link.wire().abandon();
      }
      address.login().forEach(link::send);
      greeting.accept(link);
      greeted = true;
      return link;
    } catch (JedisDataException e) {
      String error = String.valueOf(e.getMessage());
      throw context.refusal(
          address.refusal(error), Failures.busy(error).map(BusyException::new).orElse(null));
    } catch (IOException | JedisConnectionException e) {
      doubt();
      throw context.refusal(describe(e, link), e);
    } finally {
      if (link != null && !greeted) {
        discard(link);
      }
    }
  }

  private void greet(Link link, String user) {
    if (link.epoch() != Link.UNFENCED) {
      Marking.greet(link, this, user);
      return;
    }
    link.send(Greeting.nameUnfenced(context));
    ReplicationInfo info = ReplicationInfo.of(link);
    if (!replica) {
      requirePrimary(info);
    }
  }

  private void startOver() {
    generation.incrementAndGet();
    discardAll(idleFenced);
    discardAll(idleUnfenced);
    all.forEach(link -> link.wire().abandon());
  }

  void discard(Link link) {
    all.remove(link);
    link.wire().close();
  }

  @Override
  public void close() {
    closed = true;
    timeouts.close();
    locator.close();
    all.forEach(this::discard);
  }

  private void acquire() {
    try {
      if (!permits.tryAcquire() && !permits.tryAcquire(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
        throw context.refusal("has all its " + MAX_CONNECTIONS + " connections busy", null);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException("interrupted", e);
    }
  }

  private Deque<Link> idle(long epoch) {
    return epoch == Link.UNFENCED ? idleUnfenced : idleFenced;
  }

  /** A write is never sent twice, so a connection that has lain idle is tried out first. */
  private Link borrow(long epoch) {
    Deque<Link> idle = idle(epoch);
    for (Link link = idle.poll(); link != null && !closed; link = idle.poll()) {
      if (link.epoch() > epoch) {
        idle.push(link);
        break;
      }
      if (link.epoch() == epoch
          && !link.wire().abandoned()
          && (!link.wire().idleFor(TRUSTED_IDLE_NANOS) || answers(link))) {
        return link;
      }
      discard(link);
    }
    return connect(context.member(), epoch);
  }

  private boolean answers(Link link) {
    try {
      // An error, such as that of a server that cannot save, is an answer too.
      link.attempt("PING");
      return true;
    } catch (JedisConnectionException | JedisDataException e) {
      if (link.wire().timedOut()) {
        discard(link);
        throw context.refusal(describe(e, link), e);
      }
      return false;
    }
  }

  private void discardAll(Deque<Link> idle) {
    for (Link link = idle.poll(); link != null; link = idle.poll()) {
      discard(link);
    }
  }

  private String describe(Exception failure, @Nullable Link link) {
    if (link != null && link.wire().timedOut()) {
      return "did not answer within " + timeout.toMillis() + " ms";
    }
    if (link != null && link.wire().abandoned()) {
      return "has another primary now";
    }
    Throwable reason = Objects.requireNonNullElse(failure.getCause(), failure);
    return "is unreachable: " + Objects.requireNonNullElse(reason.getMessage(), reason.toString());
  }

  private void enforceTimeouts() {
    all.forEach(link -> link.wire().enforce(timeout));
  }
}
