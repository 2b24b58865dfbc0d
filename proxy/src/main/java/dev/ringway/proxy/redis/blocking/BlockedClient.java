package dev.ringway.proxy.redis.blocking;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.session.ShardCalls;
import dev.ringway.proxy.redis.session.ShardCalls.Call;
import dev.ringway.proxy.route.Unroutable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One blocking command, from its first try until it is answered or its client leaves. */
@SuppressWarnings("FutureReturnValueIgnored")
final class BlockedClient {
  private static final Logger LOG = LoggerFactory.getLogger(BlockedClient.class);
  private static final byte[] NO_REPLY = {};
  private static final int BOOKKEEPING_BYTES = 500;

  private final Session session;
  private final BlockingRequest request;

  /** Whether its keys may be on several nodes, and so are tried one by one. */
  private final boolean separately;

  private final WaitingRoom room;
  private final Lane lane;
  private final long startedAt = System.nanoTime();
  private final CompletableFuture<byte[]> reply = new CompletableFuture<>();

  /** The keys that it was passed over for, because it was trying another. */
  private final Set<WaitedKey> missed = new HashSet<>();

  /** The answer to give unless the try that is in flight finds something. */
  private byte @Nullable [] lastWord;

  /** One of its keys has turned out to be of another type, and would fail the whole command. */
  private boolean misled;

  private boolean waiting;
  private boolean trying;
  private boolean inFlight;

  BlockedClient(
      Session session, BlockingRequest request, boolean separately, WaitingRoom room, Lane lane) {
    this.separately = separately;
    this.session = session;
    this.request = request;
    this.room = room;
    this.lane = lane;
  }

  BlockingRequest request() {
    return request;
  }

  /** Returns the reply. */
  CompletableFuture<byte[]> start() {
    tryFirst(0);
    return reply;
  }

  /** Returns whether it can try a key now. If not, it has the key looked at again when it can. */
  boolean availableFor(WaitedKey key) {
    if (trying) {
      missed.add(key);
    }
    return !trying;
  }

  /** Tries one key, and tells whether that key may have more to give. */
  CompletableFuture<Boolean> retry(WaitedKey key, int index) {
    return attempt(
            request.separable() && !separately && !misled ? request.whole() : request.only(index))
        .handle(
            (found, failure) -> {
              if (failure == null) {
                return found || reply.isDone();
              }
              if (ShardCalls.unwrap(failure) instanceof Unroutable) {
                room.poll(key);
                return false;
              }
              reply.completeExceptionally(failure);
              return true;
            })
        .whenComplete(
            (more, failure) -> {
              List<WaitedKey> again = List.copyOf(missed);
              missed.clear();
              again.forEach(room::look);
            });
  }

  /** Ends the wait with this reply, and returns false if the client is not waiting. */
  boolean release(byte[] answer) {
    if (!waiting) {
      return false;
    }
    if (inFlight) {
      lastWord = answer;
    } else {
      reply.complete(answer);
    }
    return true;
  }

  boolean waiting() {
    return waiting;
  }

  /** Gives up, as Redis does when a blocked client closes its side. */
  void abandon() {
    if (waiting) {
      session.client().quit();
      release(NO_REPLY);
    }
  }

  private void tryFirst(int index) {
    attempt(separately ? request.only(index) : request.whole())
        .thenAccept(
            found -> {
              if (found) {
                return;
              }
              if (separately && index + 1 < request.keys().size()) {
                tryFirst(index + 1);
              } else {
                settleIn();
              }
            })
        .exceptionally(
            failure -> {
              reply.completeExceptionally(failure);
              return null;
            });
  }

  private void settleIn() {
    if (session.client().finishing()) {
      session.client().quit();
      reply.complete(NO_REPLY);
      return;
    }
    long timeout = request.timeoutNanos();
    Future<?> timer =
        timeout == 0
            ? completedFuture(null)
            : lane.after(
                timeout - (System.nanoTime() - startedAt),
                () -> release(session.protocol().nilArray()));
    long cost =
        request.keys().stream().mapToLong(key -> BOOKKEEPING_BYTES + 2L * key.length()).sum();
    waiting = true;
    lane.meters().add(Meter.BLOCKED_CLIENTS, 1);
    reply.whenComplete(
        (answer, failure) -> {
          waiting = false;
          timer.cancel(false);
          room.leave(this);
          session.client().hold(-cost);
          lane.meters().add(Meter.BLOCKED_CLIENTS, -1);
        });
    room.enter(this);
    session.client().hold(cost);
  }

  /** Makes a call, and tells whether it brought the answer. */
  private CompletableFuture<Boolean> attempt(Call call) {
    trying = true;
    return session
        .calls()
        .run(
            List.of(call),
            () -> {
              inFlight = !reply.isDone() && !session.client().closed();
              return inFlight;
            })
        .whenComplete(
            (replies, failure) -> {
              trying = false;
              inFlight = false;
            })
        .thenApply(this::judge);
  }

  private boolean judge(List<byte[]> replies) {
    if (replies.isEmpty()) {
      reply.complete(NO_REPLY);
      return true;
    }
    // A command that is refused as it is queued has a better error than its EXEC.
    List<byte[]> results =
        Resp.firstError(replies)
            .map(List::of)
            .orElseGet(() -> Resp.elementsOf(replies.get(replies.size() - 1)));
    byte[] result = results.get(0);
    boolean wrongType =
        waiting
            && request.separable()
            && Resp.isError(result)
            && Resp.line(result).startsWith("WRONGTYPE");
    if (wrongType) {
      misled = true;
      room.lookAgain(this);
    }
    if (Resp.isNil(result) || wrongType) {
      if (!waiting) {
        request.resolve(results.subList(1, results.size()));
      } else if (lastWord != null) {
        reply.complete(lastWord);
      }
      return false;
    }
    if (session.client().closed() || (waiting && session.client().finishing())) {
      request.undo(result).ifPresent(this::putBack);
      reply.complete(NO_REPLY);
    } else {
      reply.complete(result);
    }
    return true;
  }

  private void putBack(Call call) {
    // Keeps a proxy that is draining alive until the element is back.
    session.client().suspend();
    session
        .calls()
        .run(call)
        .whenComplete(
            (done, failure) -> {
              session.client().resume();
              if (failure != null) {
                LOG.warn(
                    "Client {} left as it was being served, and its element may be lost: {}",
                    session.client().id(),
                    ShardCalls.unwrap(failure).getMessage());
              }
            });
  }
}
