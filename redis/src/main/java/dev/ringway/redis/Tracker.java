package dev.ringway.redis;

import dev.ringway.store.StoreException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * Hears from a server, on a connection and a thread of its own, of every key that anyone changes.
 *
 * <p>The server gathers the names during a turn of its event loop, and sends them in one message at
 * the end. So a barrier changes a key of its own, and waits for the end of the message that names
 * it: that rests on no order within the loop, and proves that the right server is being heard.
 */
final class Tracker implements AutoCloseable {
  private static final List<String> SPEAK_RESP3 = List.of("HELLO", "3");
  private static final List<String> START = List.of("CLIENT", "TRACKING", "ON", "BCAST");

  /** Letting reports pile up this long saves waking for each turn of a busy server's loop. */
  private static final long NAP_NANOS = Duration.ofMillis(5).toNanos();

  private final Server server;
  private final Link link;
  private final Consumer<byte[]> changed;
  private final Thread thread = new Thread(this::listen, "ringway-tracker");
  private final String sentinelPrefix = Reserved.PROBE + UUID.randomUUID() + ":";
  private long barriers;
  private volatile byte @Nullable [] awaited;
  private @Nullable StoreException failure;

  /** Returns once the server is reporting. */
  Tracker(Server server, Consumer<byte[]> changed) {
    this.server = server;
    this.changed = changed;
    this.link = server.connect();
    server.perform(
        link,
        same -> {
          link.call(SPEAK_RESP3);
          link.call(START);
        });
    link.wire().listen(this::nap);
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns whether the server lets its changes be tracked. */
  static boolean allowed(Server server) {
    return server.once(link -> permits(link.attempt(SPEAK_RESP3)) && permits(link.attempt(START)));
  }

  /** Returns when all changes made before this call have been passed on, or throws. */
  void barrier(Link writer) {
    byte[] sentinel = Link.bytes(sentinelPrefix + ++barriers);
    awaited = sentinel;
    LockSupport.unpark(thread);
    server.perform(writer, same -> Script.SIGNAL.run(writer, List.of(sentinel)));
    await();
  }

  @Override
  public void close() {
    server.discard(link);
  }

  private static boolean permits(@Nullable Object reply) {
    if (reply instanceof JedisDataException e
        && Failures.busy(String.valueOf(e.getMessage())).isPresent()) {
      throw e;
    }
    return !(reply instanceof JedisDataException);
  }

  private synchronized void await() {
    long end = System.nanoTime() + server.timeout.toNanos();
    try {
      while (failure == null && awaited != null) {
        long left = end - System.nanoTime();
        if (left <= 0) {
          throw server.context.failure("has stopped reporting the keys that change");
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException("interrupted", e);
    }
    if (failure != null) {
      throw new StoreException(String.valueOf(failure.getMessage()), failure);
    }
  }

  private void nap() {
    if (awaited == null) {
      LockSupport.parkNanos(NAP_NANOS);
    }
  }

  private void listen() {
    StoreException end = server.context.failure("could no longer be listened to");
    try {
      server.perform(link, same -> readUntilFlushed(link.incoming()));
      end = server.context.failure("was flushed while its keys were being copied");
    } catch (StoreException e) {
      end = e;
    } finally {
      ended(end);
    }
  }

  private void readUntilFlushed(Incoming in) {
    while (true) {
      // Each message is a pair of the word "invalidate" and the keys.
      in.length();
      in.string();
      int count = in.length();
      if (count == Incoming.NULL) {
        return;
      }
      boolean passed = false;
      for (int i = 0; i < count; i++) {
        byte[] key = in.string();
        if (Reserved.is(key)) {
          passed |= Arrays.equals(key, awaited);
        } else {
          changed.accept(key);
        }
      }
      if (passed) {
        passed();
      }
    }
  }

  private synchronized void passed() {
    awaited = null;
    notifyAll();
  }

  private synchronized void ended(StoreException why) {
    failure = why;
    notifyAll();
  }
}
