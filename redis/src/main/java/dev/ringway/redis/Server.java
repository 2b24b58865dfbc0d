package dev.ringway.redis;

import dev.ringway.store.StoreException;
import dev.ringway.store.spi.BusyException;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.ShardContext;
import java.io.IOException;
import java.time.Duration;
import java.util.Deque;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * The connections to one Redis. Thread-safe. Each serves one epoch, the one in its name, so that a
 * fence can end all of earlier epochs without asking who still uses them.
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
  private volatile boolean closed;

  Server(ShardContext context) {
    this.context = context;
    this.address = new RedisAddress(context.node());
    this.timeout = address.timeout().orElse(context.options().timeout());
    watch();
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
      discardAll(idleFenced);
      discardAll(idleUnfenced);
      throw new StoreException(context.says(describe(e, link)), e);
    } catch (JedisDataException e) {
      String error = String.valueOf(e.getMessage());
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
    if (closed) {
      throw context.refusal("is closed", null);
    }
    Link link = null;
    boolean greeted = false;
    try {
      link = new Link(Wire.connect(address, timeout), epoch);
      all.add(link);
      address.login().forEach(link::send);
      if (epoch == Link.UNFENCED) {
        link.call(Greeting.nameUnfenced(context));
      } else {
        Marking.greet(link, context, user);
      }
      greeted = true;
      return link;
    } catch (JedisDataException e) {
      String error = String.valueOf(e.getMessage());
      throw context.refusal(
          address.refusal(error), Failures.busy(error).map(BusyException::new).orElse(null));
    } catch (IOException | JedisConnectionException e) {
      throw context.refusal(describe(e, link), e);
    } finally {
      if (link != null && !greeted) {
        discard(link);
      }
    }
  }

  void discard(Link link) {
    all.remove(link);
    link.wire().close();
  }

  @Override
  public void close() {
    closed = true;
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
      if (link.epoch() == epoch && (!link.wire().idleFor(TRUSTED_IDLE_NANOS) || answers(link))) {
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
    Throwable reason = Objects.requireNonNullElse(failure.getCause(), failure);
    return "is unreachable: " + Objects.requireNonNullElse(reason.getMessage(), reason.toString());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void watch() {
    if (closed) {
      return;
    }
    all.forEach(link -> link.wire().enforce(timeout));
    long interval = Math.max(1, timeout.toMillis() / 10);
    CompletableFuture.delayedExecutor(interval, TimeUnit.MILLISECONDS, Runnable::run)
        .execute(this::watch);
  }
}
