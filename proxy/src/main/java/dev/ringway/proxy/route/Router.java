package dev.ringway.proxy.route;

import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Lane;
import dev.ringway.store.member.Member;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Keeps one lane's routes those of the member's latest view. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Router {
  private final Lane lane;
  private final Member member;
  private final ConnectionPool connections;
  private final Admission admission;
  private @Nullable Routes routes;

  /**
   * Makes one for a lane that has yet to start.
   *
   * @param usualKind the connections that are opened unasked, and by which health is judged
   */
  public Router(Lane lane, Member member, Duration timeout, ConnectionKind usualKind) {
    this.lane = lane;
    this.member = member;
    this.connections = new ConnectionPool(lane, timeout, usualKind);
    this.admission = new Admission(lane, member);
    lane.everyTick(this::tick);
  }

  public Lane lane() {
    return lane;
  }

  public Admission admission() {
    return admission;
  }

  /** Returns the latest routes. Earlier ones must not be used to send after this call. */
  public Routes routes() {
    Routes current = routes;
    return current != null && !current.view().superseded().isDone() ? current : follow();
  }

  private Routes follow() {
    Routes old = routes;
    Routes next = new Routes(member.enter(), connections);
    routes = next;
    next.view().superseded().thenRunAsync(this::routes, lane);
    connections.follow(next, old == null ? InFlight.UNCOUNTED : old);
    if (old != null) {
      old.leave();
    }
    admission.release();
    return next;
  }

  private void tick(long now) {
    routes();
    connections.tick(now);
    admission.tick(now);
  }
}
