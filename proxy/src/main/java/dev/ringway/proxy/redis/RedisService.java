package dev.ringway.proxy.redis;

import dev.ringway.proxy.net.ClientProtocol;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.redis.script.ScriptCache;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.session.RedisSettings;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.route.Router;
import dev.ringway.store.member.Member;
import java.time.Duration;

/** The Redis side of one proxy: what its lanes share. */
public final class RedisService {
  private final RedisSettings settings;
  private final ScriptCache scripts = new ScriptCache();

  public RedisService(RedisSettings settings) {
    this.settings = settings;
  }

  /** Returns what serves the clients of a lane that has yet to start. */
  public ClientProtocol serve(Lane lane, Member member, Duration timeout) {
    Router router =
        new Router(lane, member, timeout, new Dialect(Dialect.Use.RESP2, settings.clustered()));
    Dispatcher dispatcher = new Dispatcher(new ScriptCommands(scripts));
    return client -> new RedisConversation(new Session(client, router, settings), dispatcher);
  }
}
