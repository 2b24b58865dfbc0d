package dev.ringway.faults.schedules;

import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.CopySource;
import dev.ringway.store.spi.CopyTarget;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.Shard;
import dev.ringway.testing.Interception;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/**
 * One process of a schedule: a real member, with a point before and after each of its calls to the
 * registry and the shards.
 *
 * <p>It lives in the worst world that the protocol allows. Every lease has run out, so nobody waits
 * for anybody; and its watcher hears nothing, so it learns of a new state only by asking.
 */
final class Actor implements AutoCloseable {
  private static final Duration LONGEST = Duration.ofMinutes(2);
  private static final Executor THREADS = Executors.newCachedThreadPool(Actor::daemon);
  private static final Set<String> LOCAL = Set.of("close", "hashCode", "equals", "toString");

  /** Set while the schedule itself has a member look at the registry, which passes no point. */
  private static final ThreadLocal<Boolean> PROMPTED = ThreadLocal.withInitial(() -> false);

  private final Member member;
  private final List<String> points = new ArrayList<>();
  private final Map<String, Integer> calls = new HashMap<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile Stop stop;
  private volatile boolean operates;
  private boolean stopped;
  private boolean frozen;
  private Interception.Call late;

  Actor(Backends real) {
    member =
        Member.join(
            new Backends(
                real.location(),
                real.folder(),
                real.options(),
                () -> Interception.of(Registry.class, real.registry().get(), this::onRegistry),
                context ->
                    watched(Shard.class, real.shards().apply(context), context.node().name())));
  }

  Member member() {
    return member;
  }

  /** Runs work until it freezes or ends. An operation on a key may also be held by a change. */
  void start(Stop where, boolean onAKey, Consumer<Member> work) {
    stop = where;
    operates = onAKey;
    THREADS.execute(
        () -> {
          try {
            work.accept(member);
            ended.complete(true);
          } catch (StoreException e) {
            ended.complete(false);
          } catch (RuntimeException | Error e) {
            ended.completeExceptionally(e);
          }
          synchronized (this) {
            notifyAll();
          }
        });
    awaitRest();
  }

  void passNoMorePoints() {
    stop = null;
  }

  /** Delivers what was late, and lets the process go as far as it can. */
  void wake() {
    Interception.Call request;
    synchronized (this) {
      frozen = false;
      request = late;
      late = null;
      notifyAll();
    }
    try {
      if (request != null) {
        request.proceed();
      }
    } catch (Throwable e) {
      // Nobody is waiting for the answer.
    }
    awaitRest();
  }

  /** Returns whether the work has ended and reported success, or throws if it met a bug. */
  boolean succeeded() {
    return ended.getNow(false);
  }

  boolean isOver() {
    return ended.isDone();
  }

  /** Returns whether its mishap has come about. */
  synchronized boolean wasStopped() {
    return stopped;
  }

  /** Returns the points that it has passed. */
  synchronized List<String> points() {
    return List.copyOf(points);
  }

  @Override
  public void close() {
    member.close();
    synchronized (this) {
      frozen = false;
      notifyAll();
    }
  }

  private void awaitRest() {
    for (long start = System.nanoTime(); !isFrozenOrOver(); ) {
      if (operates && member.state().at(Step.PREPARE) && prompt()) {
        return;
      }
      if (System.nanoTime() - start > LONGEST.toNanos()) {
        throw new AssertionError("a process neither stops nor ends, after " + points());
      }
    }
  }

  private synchronized boolean isFrozenOrOver() {
    if (!frozen && !ended.isDone()) {
      pause(operates ? 1 : 100);
    }
    return frozen || ended.isDone();
  }

  /** Stands in for the watcher, and returns whether the latest state holds operations. */
  private boolean prompt() {
    PROMPTED.set(true);
    try {
      return member.refresh().at(Step.PREPARE);
    } finally {
      PROMPTED.remove();
    }
  }

  private Object onRegistry(String method, Interception.Call real) throws Throwable {
    if (Thread.currentThread().getName().equals("ringway-watcher")) {
      throw new StoreException("the registry is not heard");
    }
    return onCall("registry", method, method.equals("members") ? Map::of : real);
  }

  private <T> T watched(Class<T> type, T real, String node) {
    return Interception.of(type, real, (method, call) -> onShard(node, method, call));
  }

  private Object onShard(String node, String method, Interception.Call real) throws Throwable {
    try {
      Object result = onCall(node, method, real);
      return switch (method) {
        case "copyFrom" -> watched(CopySource.class, (CopySource) result, node);
        case "copyTo" -> watched(CopyTarget.class, (CopyTarget) result, node);
        default -> result;
      };
    } catch (InvocationTargetException e) {
      // A rebalancer that was turned away would otherwise go on trying for a whole timeout.
      if (stop != null && !operates && e.getCause() instanceof StoreException) {
        prompt();
      }
      throw e;
    }
  }

  private Object onCall(String peer, String method, Interception.Call real) throws Throwable {
    if (stop == null || PROMPTED.get() || LOCAL.contains(method)) {
      return real.proceed();
    }
    String call = name(peer + "." + method);
    if (pass("before " + call)) {
      synchronized (this) {
        late = real;
      }
      throw new StoreException(call + " timed out");
    }
    Object result = real.proceed();
    if (pass("after " + call)) {
      throw new StoreException(call + " got no reply");
    }
    return result;
  }

  private synchronized String name(String call) {
    return call + " #" + calls.merge(call, 1, Integer::sum);
  }

  /** Waits while the process is frozen, and returns whether the call is to fail here. */
  private synchronized boolean pass(String point) {
    points.add(point);
    boolean here = point.equals(stop.point());
    stopped |= here;
    if (here && stop.mishap() == Stop.Mishap.FREEZE) {
      frozen = true;
      notifyAll();
    }
    while (frozen) {
      pause(0);
    }
    return here && stop.mishap() != Stop.Mishap.FREEZE;
  }

  @SuppressWarnings("WaitNotInLoop")
  private synchronized void pause(long millis) {
    try {
      wait(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "actor");
    thread.setDaemon(true);
    return thread;
  }
}
