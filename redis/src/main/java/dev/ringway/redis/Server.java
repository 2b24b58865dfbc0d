package dev.ringway.redis;

import dev.ringway.store.Replication;
import dev.ringway.store.StoreException;
import dev.ringway.store.spi.BusyException;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.ShardContext;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/** One node's primary, or one replica: finds it, connects, and words its failures. Thread-safe. */
final class Server implements AutoCloseable {
  final ShardContext context;
  final RedisAddress address;
  final Duration timeout;
  private final LinkPool pool = new LinkPool(this);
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
    // Not among the others, which are all closed whenever the server is found to be a replica.
    try {
      Link link = new Link(Wire.connect(locate(), address.tls(), timeout), Link.UNFENCED);
      CompletableFuture.delayedExecutor(timeout.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
          .execute(link.wire()::close);
      try {
        address.login().forEach(link::send);
        return use(link, ReplicationInfo::of).describe(link.wire().server());
      } finally {
        discard(link);
      }
    } catch (IOException e) {
      throw context.refusal(describe(e, null), e);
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
    return pool.lend(epoch, work);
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
      pool.clear();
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
      return dial(user, epoch);
    } catch (NotAppliedException e) {
      // Nothing has been sent yet, so a server that has just been replaced deserves a second look.
      if (generation() == before) {
        throw e;
      }
      return dial(user, epoch);
    }
  }

  private Link dial(String user, long epoch) {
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
      greet(link, user);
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
    pool.clear();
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

  String describe(Exception failure, @Nullable Link link) {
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
