package dev.ringway.redis;

import dev.ringway.store.StoreException;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * A server's idle connections. Thread-safe. Each serves one epoch, the one in its name, so that a
 * fence can end all of earlier epochs without asking who still uses them.
 */
final class LinkPool {
  private static final int MAX_CONNECTIONS = 128;
  private static final long TRUSTED_IDLE_NANOS = Duration.ofSeconds(1).toNanos();

  private final Server server;
  private final Semaphore permits = new Semaphore(MAX_CONNECTIONS);
  private final Deque<Link> idleFenced = new ConcurrentLinkedDeque<>();
  private final Deque<Link> idleUnfenced = new ConcurrentLinkedDeque<>();

  LinkPool(Server server) {
    this.server = server;
  }

  <T> T lend(long epoch, Function<Link, T> work) {
    acquire();
    try {
      Link link = borrow(epoch);
      T result = server.use(link, work);
      idle(epoch).push(link);
      return result;
    } finally {
      permits.release();
    }
  }

  void clear() {
    discardAll(idleFenced);
    discardAll(idleUnfenced);
  }

  private void acquire() {
    try {
      if (!permits.tryAcquire()
          && !permits.tryAcquire(server.timeout.toNanos(), TimeUnit.NANOSECONDS)) {
        throw server.context.refusal("has all its " + MAX_CONNECTIONS + " connections busy", null);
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
    for (Link link = idle.poll(); link != null; link = idle.poll()) {
      if (link.epoch() > epoch) {
        idle.push(link);
        break;
      }
      if (link.epoch() == epoch
          && !link.wire().closed()
          && (!link.wire().idleFor(TRUSTED_IDLE_NANOS) || answers(link))) {
        return link;
      }
      server.discard(link);
    }
    return server.connect(server.context.member(), epoch);
  }

  private boolean answers(Link link) {
    try {
      // An error, such as that of a server that cannot save, is an answer too.
      link.attempt("PING");
      return true;
    } catch (JedisConnectionException | JedisDataException e) {
      server.doubt();
      if (link.wire().timedOut()) {
        server.discard(link);
        throw server.context.refusal(server.describe(e, link), e);
      }
      return false;
    }
  }

  private void discardAll(Deque<Link> idle) {
    for (Link link = idle.poll(); link != null; link = idle.poll()) {
      server.discard(link);
    }
  }
}
