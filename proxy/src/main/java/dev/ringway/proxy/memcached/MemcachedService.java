package dev.ringway.proxy.memcached;

import dev.ringway.proxy.net.ClientConnection;
import dev.ringway.proxy.net.ClientProtocol;
import dev.ringway.proxy.net.Conversation;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import dev.ringway.store.member.Member;
import java.time.Duration;
import java.util.Locale;

/** What the memcached clients of one lane share. */
@SuppressWarnings("EnumOrdinal")
public final class MemcachedService implements ClientProtocol {
  private final ServerConnections servers = new ServerConnections();
  private final long[] counts = new long[Verb.values().length];
  private final Router router;
  private final boolean random;

  /**
   * Makes one for a lane that has yet to start.
   *
   * @param random whether a request goes to a random server, rather than to its keys' owners
   */
  public MemcachedService(Lane lane, Member member, Duration timeout, boolean random) {
    this.router = new Router(lane, member, timeout, servers);
    this.random = random;
    lane.everyTick(now -> reportCounts());
  }

  @Override
  public Conversation open(ClientConnection client) {
    return new MemcachedConversation(client, this, router, servers);
  }

  /** Returns the routes for one request. */
  Routes routes() {
    Routes routes = router.routes();
    if (random) {
      routes.drawOwner();
    }
    return routes;
  }

  void count(Verb verb) {
    counts[verb.ordinal()]++;
  }

  private void reportCounts() {
    for (Verb verb : Verb.values()) {
      if (counts[verb.ordinal()] > 0) {
        String name = verb == Verb.UNKNOWN ? "other" : verb.name().toLowerCase(Locale.ROOT);
        router.lane().meters().addCommands(name, counts[verb.ordinal()]);
        counts[verb.ordinal()] = 0;
      }
    }
  }
}
