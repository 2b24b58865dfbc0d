package dev.ringway.proxy.route;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.store.member.Member;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Keeps one lane's routes those of the member's latest view. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Router {
  private final Lane lane;
  private final Member member;
  private final ConnectionPool connections;
  private final Admission admission;
  private final KeySampler sampler;
  private final List<BiConsumer<Routes, InFlight>> followers = new ArrayList<>();
  private final List<BiConsumer<Node, ShardConnection>> greeters = new ArrayList<>();
  private @Nullable Routes routes;

  /**
   * Makes one for a lane that has yet to start.
   *
   * @param usualKind the connections that are opened unasked, and by which health is judged
   */
  public Router(Lane lane, Member member, Duration timeout, ConnectionKind usualKind) {
    this.lane = lane;
    this.member = member;
    this.connections = new ConnectionPool(lane, timeout, usualKind, this::opened);
    this.admission = new Admission(lane, member);
    this.sampler = new KeySampler(lane.meters().hotKeys());
    lane.everyTick(this::tick);
  }

  public Lane lane() {
    return lane;
  }

  public KeySampler sampler() {
    return sampler;
  }

  public Admission admission() {
    return admission;
  }

  /**
   * Tells of each new view, with the count of the one before: the member does not acknowledge the
   * new view while anything is in flight there. The follower must not ask for {@link #routes}.
   */
  public void whenFollowing(BiConsumer<Routes, InFlight> follower) {
    followers.add(follower);
  }

  /** Tells whenever a shared connection of the usual kind has opened. */
  public void whenConnected(BiConsumer<Node, ShardConnection> greeter) {
    greeters.add(greeter);
  }

  /** Returns the latest routes. Earlier ones must not be used to send after this call. */
  public Routes routes() {
    Routes current = routes;
    if (current == null || current.view().superseded().isDone()) {
      return follow();
    }
    current.forgetDraw();
    return current;
  }

  private Routes follow() {
    Routes old = routes;
    Routes next = new Routes(member.enter(), connections);
    routes = next;
    next.view().superseded().thenRunAsync(this::routes, lane);
    InFlight earlier = old == null ? InFlight.UNCOUNTED : old;
    connections.follow(next, earlier);
    followers.forEach(follower -> follower.accept(next, earlier));
    earlier.leave();
    admission.release();
    return next;
  }

  private void opened(Node node, ShardConnection connection) {
    greeters.forEach(greeter -> greeter.accept(node, connection));
  }

  private void tick(long now) {
    routes();
    connections.tick(now);
    admission.tick(now);
    sampler.tick();
  }
}
