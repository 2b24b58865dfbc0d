package dev.ringway.proxy.redis;

import dev.ringway.proxy.net.ClientProtocol;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.redis.blocking.BlockingCommands;
import dev.ringway.proxy.redis.pubsub.Audience;
import dev.ringway.proxy.redis.pubsub.PublishCommands;
import dev.ringway.proxy.redis.pubsub.Subscriptions;
import dev.ringway.proxy.redis.replica.ReplicaReads;
import dev.ringway.proxy.redis.script.RunawayScripts;
import dev.ringway.proxy.redis.script.ScriptCache;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.server.ClientCommand;
import dev.ringway.proxy.redis.server.ClientDirectory;
import dev.ringway.proxy.redis.server.ConnectionCommands;
import dev.ringway.proxy.redis.server.InfoCommand;
import dev.ringway.proxy.redis.server.NodeUpkeep;
import dev.ringway.proxy.redis.session.RedisSettings;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.redis.transaction.WatchConnections;
import dev.ringway.proxy.route.Router;
import dev.ringway.store.member.Member;
import java.time.Duration;

/** The Redis side of one proxy: what its lanes share. */
public final class RedisService {
  private final RedisSettings settings;
  private final ScriptCache scripts = new ScriptCache();
  private final Audience audience = new Audience();
  private final ClientDirectory directory = new ClientDirectory();

  public RedisService(RedisSettings settings) {
    this.settings = settings;
  }

  /** Returns what serves the clients of a lane that has yet to start. */
  public ClientProtocol serve(Lane lane, Member member, Duration timeout) {
    Dialect usual = new Dialect(Dialect.Use.RESP2, settings.clustered());
    Router router = new Router(lane, member, timeout, usual);
    NodeUpkeep nodes = new NodeUpkeep(router, usual);
    RunawayScripts runaways = new RunawayScripts(router, usual);
    Families families =
        new Families(
            new ScriptCommands(scripts, runaways),
            runaways,
            new BlockingCommands(router, usual),
            new Subscriptions(router, usual, audience),
            new PublishCommands(audience),
            new WatchConnections(router),
            nodes,
            new ConnectionCommands(nodes, runaways),
            new ClientCommand(lane, directory),
            new InfoCommand(nodes, lane.transport()),
            new ReplicaReads(router),
            new CommandCounts(lane),
            new CommandLookup());
    return client -> {
      Session session = new Session(client, router, settings);
      Dispatcher dispatcher = new Dispatcher(session, families);
      directory.add(lane, dispatcher.state());
      return new RedisConversation(
          session, dispatcher, () -> directory.remove(lane, dispatcher.state()));
    };
  }
}
