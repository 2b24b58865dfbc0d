package dev.ringway.proxy.server;

import dev.ringway.proxy.command.Refusal;
import dev.ringway.store.spi.NotAppliedException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a request may go now. If not, its client is parked until the obstacle is gone,
 * and then the request is dispatched afresh, under whatever view is the latest by then.
 */
final class Gate {
  /** What a client's first undispatched request is waiting for, and has learned. */
  static final class Ticket {
    private int awaited;
    private long pulledEpoch;
    private long heldSince;
    private @Nullable String failure;

    boolean waiting() {
      return awaited > 0;
    }

    void clear() {
      pulledEpoch = 0;
      failure = null;
    }
  }

  private final Lane lane;
  private final Puller puller;
  private final List<Client> held = new ArrayList<>();
  private final List<Client> outdated = new ArrayList<>();

  Gate(Lane lane) {
    this.lane = lane;
    this.puller = new Puller(lane);
  }

  /** Ends one of a client's waits, with the error for its request if there is no hope. */
  static void wake(Client client, @Nullable String failure) {
    client.ticket.awaited--;
    if (failure != null) {
      client.ticket.failure = failure;
    }
    client.stir();
  }

  /** Returns the node that all keys share before and after any change, or refuses them. */
  static Upstream sharedNode(Routes routes, List<Key> keys) {
    if (keys.isEmpty()) {
      for (int i = 0; i < routes.view.owners().size(); i++) {
        if (routes.owner(i).failure() == null) {
          return routes.owner(i);
        }
      }
      return routes.owner(0);
    }
    Key first = keys.get(0);
    for (Key key : keys) {
      if (key.owner() != first.owner() || !Objects.equals(key.source(), first.source())) {
        throw new Refusal("CROSSSLOT Keys in request don't hash to the same node");
      }
    }
    return routes.owner(first.owner());
  }

  /** Returns true if the request may be sent now, and false if its client is parked; or refuses. */
  boolean admits(Client client, Routes routes, List<Key> keys, Collection<Upstream> upstreams) {
    Ticket ticket = client.ticket;
    if (ticket.failure != null) {
      throw new Refusal(ticket.failure);
    }
    List<Key> moving = keys.stream().filter(key -> key.source() != null).toList();
    if (!moving.isEmpty() && routes.view.holds()) {
      ticket.awaited = 1;
      ticket.heldSince = System.nanoTime();
      held.add(client);
      return false;
    }
    for (Upstream upstream : upstreams) {
      if (!upstream.accepts(routes.epoch)) {
        await(client, routes, upstream);
        return false;
      }
    }
    if (!moving.isEmpty() && ticket.pulledEpoch != routes.epoch) {
      ticket.pulledEpoch = routes.epoch;
      ticket.awaited = puller.pull(client, routes, moving);
      return false;
    }
    return true;
  }

  /** Lets the held requests try the new view. */
  void release() {
    held.forEach(client -> wake(client, null));
    held.clear();
  }

  void tick(long now) {
    long limit = lane.member.holdLimit().toNanos();
    while (!held.isEmpty() && now - held.get(0).ticket.heldSince > limit) {
      wake(held.remove(0), "TRYAGAIN a change of nodes is stuck in its prepare step");
    }
  }

  private void await(Client client, Routes routes, Upstream upstream) {
    String failure = upstream.failure();
    if (failure != null) {
      throw new Refusal(failure);
    }
    client.ticket.awaited = 1;
    if (!upstream.isAheadOf(routes.epoch)) {
      upstream.await(client);
      return;
    }
    outdated.add(client);
    if (outdated.size() == 1) {
      NotAppliedException refusal =
          upstream.context.refusal("is at a later epoch than this proxy", null);
      lane.offload(
          () -> {
            lane.member.catchUp(routes.view, refusal);
            return true;
          },
          (caughtUp, problem) -> {
            outdated.forEach(waiter -> wake(waiter, problem == null ? null : "ERR " + problem));
            outdated.clear();
          });
    }
  }
}
