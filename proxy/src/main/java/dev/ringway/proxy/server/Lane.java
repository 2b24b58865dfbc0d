package dev.ringway.proxy.server;

import dev.ringway.Node;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.ShardContext;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's share of the proxy: its clients, its own connection to each shard, and its memory.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Lane {
  static final int READ_BYTES = 64 << 10;
  private static final long TICK_MILLIS = 50;
  private static final long GRACE_SECONDS = 5;
  private static final int TICKS_PER_PATROL = 20;

  /** Has work to do once all sockets that were ready have been read. */
  interface Flushable {
    void flush();
  }

  final EventLoop loop;
  final Member member;
  final Settings settings;
  final Meters meters;
  final Scripts scripts;
  final Dispatcher dispatcher;
  final Gate gate;

  // Input is framed here, so that a connection needs memory only for what is left over.
  final byte[] requestScratch = new byte[READ_BYTES];
  final byte[] replyScratch = new byte[READ_BYTES];

  private final long maxHeldBytes;
  private final Set<Client> clients = new HashSet<>();
  private final Map<Node, Upstream> upstreams = new HashMap<>();
  private final Queue<Flushable> dirty = new ArrayDeque<>();
  private final Runnable flushAll = this::flushAll;

  private @Nullable Routes routes;
  private boolean flushing;
  private long heldBytes;
  private long reportedBytes;
  private long ticks;

  Lane(
      EventLoop loop,
      Member member,
      Settings settings,
      Meters meters,
      Scripts scripts,
      long maxHeldBytes) {
    this.loop = loop;
    this.member = member;
    this.settings = settings;
    this.meters = meters;
    this.scripts = scripts;
    this.maxHeldBytes = maxHeldBytes;
    this.gate = new Gate(this);
    this.dispatcher = new Dispatcher(this);
  }

  void start() {
    loop.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  void accept(Channel channel) {
    if (settings.tls() != null) {
      channel.pipeline().addLast(settings.tls().newHandler(channel.alloc()));
    }
    Client client = new Client(this, channel, meters.accepted.incrementAndGet());
    channel.pipeline().addLast(client);
    clients.add(client);
    if (meters.clients.incrementAndGet() > settings.maxConnections()) {
      client.turnAway("ERR max number of clients reached");
    } else if (meters.draining) {
      client.finish();
    }
  }

  void remove(Client client) {
    if (clients.remove(client)) {
      meters.clients.decrementAndGet();
    }
  }

  /**
   * Lets each client go when it is idle, and after a while takes no more input from those that
   * never are. The result completes when all have left.
   */
  CompletableFuture<Boolean> drain() {
    CompletableFuture<Boolean> drained = new CompletableFuture<>();
    loop.scheduleWithFixedDelay(
        () -> {
          clients.forEach(Client::finishIfIdle);
          if (clients.isEmpty()) {
            drained.complete(true);
          }
        },
        0,
        TICK_MILLIS,
        TimeUnit.MILLISECONDS);
    loop.schedule(() -> clients.forEach(Client::finish), GRACE_SECONDS, TimeUnit.SECONDS);
    return drained;
  }

  /** Returns the routes of the member's latest view. */
  Routes routes() {
    Routes current = routes;
    return current != null && !current.view.superseded().isDone() ? current : follow();
  }

  Upstream upstream(View view, Node node) {
    ShardContext context = view.context(node);
    return upstreams.computeIfAbsent(context.node(), key -> new Upstream(this, context));
  }

  /** Has the target flushed after this round of reads, so that many requests share one write. */
  void flushSoon(Flushable target) {
    dirty.add(target);
    if (!flushing) {
      flushing = true;
      loop.execute(flushAll);
    }
  }

  /** Counts memory held for clients, and makes room if there is too much. */
  void hold(long bytes) {
    heldBytes += bytes;
    while (bytes > 0 && heldBytes > maxHeldBytes) {
      Collections.max(clients, Comparator.comparingLong(Client::heldBytes))
          .evict("it held the most when the buffers were full");
    }
  }

  /** Runs blocking work elsewhere, and then hands its result or its failure back to this thread. */
  <T> void offload(Supplier<T> work, BiConsumer<@Nullable T, @Nullable String> then) {
    CompletableFuture.supplyAsync(work, member.workers())
        .whenCompleteAsync(
            (result, failure) -> then.accept(result, failure == null ? null : describe(failure)),
            loop);
  }

  private static String describe(Throwable wrapped) {
    Throwable failure = wrapped.getCause() == null ? wrapped : wrapped.getCause();
    return failure instanceof StoreException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }

  private Routes follow() {
    Routes old = routes;
    Routes next = new Routes(this, member.enter());
    routes = next;
    next.view.superseded().thenRunAsync(this::routes, loop);
    Set<Upstream> wanted = new HashSet<>(next.holders());
    for (Upstream upstream : upstreams.values()) {
      if (!wanted.contains(upstream)) {
        upstream.retire();
      }
    }
    upstreams.values().retainAll(wanted);
    if (old != null) {
      old.leave();
    }
    gate.release();
    return next;
  }

  private void flushAll() {
    try {
      for (Flushable target = dirty.poll(); target != null; target = dirty.poll()) {
        target.flush();
      }
    } finally {
      flushing = !dirty.isEmpty();
      if (flushing) {
        loop.execute(flushAll);
      }
    }
  }

  private void tick() {
    long now = System.nanoTime();
    routes();
    List.copyOf(meters.upstreams).stream()
        .filter(u -> u.lane == this)
        .forEach(upstream -> upstream.tick(now));
    gate.tick(now);
    if (++ticks % TICKS_PER_PATROL == 0) {
      List.copyOf(clients).forEach(client -> client.patrol(now));
    }
    meters.bufferedBytes.add(heldBytes - reportedBytes);
    reportedBytes = heldBytes;
  }
}
