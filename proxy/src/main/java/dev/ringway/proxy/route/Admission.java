package dev.ringway.proxy.route;

import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.NotAppliedException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a request may go now. If not, its ticket is parked until the obstacle is gone,
 * and then the request is dispatched afresh, under whatever view is the latest by then.
 */
public final class Admission {
  private record Held(Ticket ticket, long since) {}

  private final Lane lane;
  private final Member member;
  private final Puller puller;
  private final Queue<Held> held = new ArrayDeque<>();
  private final List<Ticket> outdated = new ArrayList<>();

  Admission(Lane lane, Member member) {
    this.lane = lane;
    this.member = member;
    this.puller = new Puller(lane, member);
  }

  /**
   * Returns true if a request may be sent now, and false if its ticket is parked.
   *
   * @throws Unroutable if waiting would not help
   */
  public boolean admits(
      Ticket ticket,
      Routes routes,
      List<Key> keys,
      boolean writes,
      Collection<ShardConnection> connections) {
    ticket.requireHope();
    List<Key> moving = keys.stream().filter(key -> key.source() != null).toList();
    if (!moving.isEmpty() && routes.view().holds()) {
      hold(ticket);
      return false;
    }
    for (ShardConnection connection : connections) {
      if (!connection.accepts(routes.epoch())) {
        await(ticket, routes, connection);
        return false;
      }
    }
    if (!moving.isEmpty() && ticket.startPulling(routes.epoch())) {
      puller.pull(ticket, routes, moving);
      return false;
    }
    return !writes || paced(ticket, routes.view(), keys);
  }

  /** The same for a request that concerns every key, and so waits whenever any does. */
  public boolean admitsAll(Ticket ticket, Routes routes, Collection<ShardConnection> connections) {
    ticket.requireHope();
    if (routes.view().holds()) {
      hold(ticket);
      return false;
    }
    return admits(ticket, routes, List.of(), false, connections);
  }

  /**
   * Makes an attempt that is not a client's request, and again whenever its ticket is woken.
   *
   * @param attempt returns its outcome, or null if the ticket has been parked
   */
  public <T> CompletableFuture<T> persist(
      Function<Ticket, @Nullable CompletableFuture<T>> attempt) {
    return new Retry<>(lane, attempt).start();
  }

  /** Lets the held requests try the new view. */
  void release() {
    held.forEach(request -> request.ticket().wake(null));
    held.clear();
  }

  void tick(long now) {
    long limit = member.holdLimit().toNanos();
    while (!held.isEmpty() && now - held.element().since() > limit) {
      held.remove()
          .ticket()
          .wake(new Unroutable("a change of nodes is stuck in its prepare step", true));
    }
  }

  /** Slows writers down when the rebalancer asks for it. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private boolean paced(Ticket ticket, View view, List<Key> keys) {
    // Each key is let through once, or a request with many might never find all turns free at once.
    for (; ticket.pacedKeys() < keys.size(); ticket.paceKey()) {
      Key key = keys.get(ticket.pacedKeys());
      long pause = view.writePause(key.buffer(), key.offset(), key.length(), key.owner());
      if (pause > 0) {
        ticket.park();
        lane.after(pause, () -> ticket.wake(null));
        return false;
      }
    }
    return true;
  }

  private void hold(Ticket ticket) {
    ticket.park();
    held.add(new Held(ticket, System.nanoTime()));
  }

  private void await(Ticket ticket, Routes routes, ShardConnection connection) {
    String failure = connection.failure();
    if (failure != null) {
      connection.countRefusal();
      throw new Unroutable(failure, false);
    }
    ticket.park();
    if (!connection.isAheadOf(routes.epoch())) {
      connection.await(() -> ticket.wake(null));
      return;
    }
    outdated.add(ticket);
    if (outdated.size() == 1) {
      NotAppliedException refusal =
          new NotAppliedException(connection.says("is at a later epoch than this proxy"), null);
      lane.offload(
          () -> {
            member.catchUp(routes.view(), refusal);
            return true;
          },
          (caughtUp, problem) -> {
            outdated.forEach(waiter -> waiter.wake(Unroutable.of(problem)));
            outdated.clear();
          });
    }
  }
}
