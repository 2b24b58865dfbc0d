package dev.ringway.redis;

import dev.ringway.store.StoreException;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.ShardContext;
import java.io.IOException;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * The pool of connections to one Redis. Thread-safe. A timer closes those that wait too long, since
 * a socket's own timeout does not cover writing to a frozen server.
 */
final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final int MAX_CONNECTIONS = 128;
  private static final long TRUSTED_IDLE_NANOS = Duration.ofSeconds(1).toNanos();

  final ShardContext context;
  final RedisAddress address;
  final Duration timeout;
  private final Semaphore permits = new Semaphore(MAX_CONNECTIONS);
  private final Deque<Link> idle = new ConcurrentLinkedDeque<>();
  private final Set<Link> all = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  Server(ShardContext context) {
    this.context = context;
    this.address = new RedisAddress(context.node());
    this.timeout = address.timeout().orElse(context.options().timeout());
    watch();
  }

  /** Runs work on a connection, whatever the marker says. It is never repeated. */
  <T> T run(Function<Link, T> work) {
    acquire();
    Link link = null;
    boolean clean = false;
    try {
      link = borrow();
      T result = work.apply(link);
      clean = true;
      return result;
    } catch (JedisConnectionException e) {
      // Whatever ended this connection has most likely ended its siblings.
      for (Link sibling = idle.poll(); sibling != null; sibling = idle.poll()) {
        discard(sibling);
      }
      throw new StoreException(context.says(describe(e, link)), e);
    } catch (JedisDataException e) {
      throw context.failure("replied: " + address.scrub(String.valueOf(e.getMessage())));
    } finally {
      if (link != null && clean && !closed) {
        idle.push(link);
      } else if (link != null) {
        discard(link);
      }
      permits.release();
    }
  }

  /** Runs work on a connection that has not been fenced against this epoch. */
  <T> T run(long epoch, Function<Link, T> work) {
    return run(
        link -> {
          admit(link, epoch);
          return work.apply(link);
        });
  }

  /** Runs work that changes nothing, and once more if the first connection turns out dead. */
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

  @Override
  public void close() {
    closed = true;
    all.forEach(this::discard);
  }

  private void admit(Link link, long epoch) {
    if (link.lowestEpoch < 0) {
      Greeting greeting = Objects.requireNonNull(link.greeting);
      link.lowestEpoch = NotAppliedException.repeatable(() -> greeting.lowestEpoch(link.marker));
      if (link.marker.isEmpty() && link.lowestEpoch <= epoch) {
        LOG.warn(
            context.says(
                "had lost its marker, and so perhaps its keys: was it restarted or flushed?"));
        Script.RAISE.run(
            link, List.of(), Marker.FORMAT, context.cluster(), context.node().name(), epoch);
      }
    }
    long lowest = Math.max(link.lowestEpoch, link.fencedEpoch);
    if (lowest > epoch) {
      throw context.outdated(lowest, epoch);
    }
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

  /** A write is never sent twice, so a connection that has lain idle is tried out first. */
  private Link borrow() {
    for (Link link = idle.poll(); link != null; link = idle.poll()) {
      try {
        if (System.nanoTime() - link.lastActive > TRUSTED_IDLE_NANOS) {
          link.call("PING");
        }
        return link;
      } catch (JedisConnectionException | JedisDataException e) {
        discard(link);
        if (link.timedOut) {
          throw context.refusal(describe(e, link), e);
        }
      }
    }
    return connect();
  }

  private Link connect() {
    if (closed) {
      throw context.refusal("is closed", null);
    }
    Link link = null;
    try {
      link = new Link(Wire.connect(address, timeout));
      all.add(link);
      greet(link);
      return link;
    } catch (IOException | JedisConnectionException | JedisDataException e) {
      if (link != null) {
        discard(link);
      }
      throw e instanceof JedisDataException
          ? context.refusal(address.refusal(String.valueOf(e.getMessage())), null)
          : context.refusal(describe(e, link), e);
    }
  }

  private void greet(Link link) {
    Greeting greeting = new Greeting(context);
    address.login().forEach(link::send);
    link.send(greeting.name());
    link.marker = Greeting.marker(Link.texts(link.call(Greeting.READ_MARKER)));
    link.greeting = greeting;
    link.runId = Info.of(link, "server").text("run_id");
  }

  private String describe(Exception failure, @Nullable Link link) {
    if (link != null && link.timedOut) {
      return "did not answer within " + timeout.toMillis() + " ms";
    }
    Throwable reason = Objects.requireNonNullElse(failure.getCause(), failure);
    return "is unreachable: " + Objects.requireNonNullElse(reason.getMessage(), reason.toString());
  }

  private void discard(Link link) {
    all.remove(link);
    link.close();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void watch() {
    if (closed) {
      return;
    }
    for (Link link : all) {
      if (link.waiting && System.nanoTime() - link.lastActive > timeout.toNanos()) {
        link.timedOut = true;
        link.close();
      }
    }
    long interval = Math.max(1, timeout.toMillis() / 10);
    CompletableFuture.delayedExecutor(interval, TimeUnit.MILLISECONDS, Runnable::run)
        .execute(this::watch);
  }
}
