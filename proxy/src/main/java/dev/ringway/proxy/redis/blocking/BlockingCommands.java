package dev.ringway.proxy.redis.blocking;

import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The commands that wait for a list, a sorted set or a stream. Each lane has one. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class BlockingCommands {
  private static final int MAX_KEYS = 10_000;

  private final Lane lane;
  private final WaitingRoom room;
  private final Map<Session, BlockedClient> blocked = new HashMap<>();

  public BlockingCommands(Router router, Dialect dialect) {
    this.lane = router.lane();
    this.room = new WaitingRoom(router, dialect);
  }

  /** Takes a request and returns true, or returns false if it is one that never waits. */
  public boolean take(Session session, Routes routes, Command command, Request request) {
    int[] indexes = command.keys(request);
    if (indexes.length > MAX_KEYS) {
      throw Refusal.option(command.name() + " on more than " + MAX_KEYS + " keys");
    }
    BlockingRequest parsed =
        indexes.length == 0 ? null : new BlockingRequest(command, request, indexes);
    if (parsed == null || !parsed.blocks()) {
      return false;
    }
    List<Key> keys = RequestKeys.route(routes, request, indexes);
    boolean separately =
        parsed.separable()
            && session.settings().splitAcrossNodes()
            && !routes.groups().together(keys);
    if (!separately) {
      session.sharedNode(routes, keys);
      session.countChance(routes, command.name(), keys);
    }
    BlockedClient client = new BlockedClient(session, parsed, separately, room, lane);
    blocked.put(session, client);
    return session.answerLater(
        client.start().whenComplete((reply, failure) -> blocked.remove(session)));
  }

  public boolean isBlocked(Session session) {
    BlockedClient client = blocked.get(session);
    return client != null && client.waiting();
  }

  /** Ends a client's wait with this reply, and returns whether it was waiting. */
  public boolean release(Session session, byte[] reply) {
    BlockedClient client = blocked.get(session);
    return client != null && client.release(reply);
  }

  /** Ends the wait of a client that is leaving. */
  public void abandon(Session session) {
    BlockedClient client = blocked.get(session);
    if (client != null) {
      client.abandon();
    }
  }
}
