package dev.ringway.proxy.redis.transaction;

import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import java.util.List;

/** A command of a transaction, with a request that is its own. */
record Queued(Command command, Request request) {
  private static final byte[] MULTI = Resp.words("MULTI");
  private static final byte[] EXEC = Resp.words("EXEC");

  List<Key> keys(Routes routes) {
    return RequestKeys.of(routes, command, request);
  }

  /** Sends admitted commands as one transaction, with nothing of any other client in between. */
  static void send(
      List<Queued> commands,
      Session session,
      ScriptCommands scripts,
      Routes routes,
      ShardConnection to,
      Receiver receiver) {
    commands.forEach(
        queued -> scripts.prepare(session, to, routes, queued.command, queued.request));
    to.send(MULTI, Receiver.NOBODY, routes);
    commands.forEach(queued -> to.send(queued.request.bytes(), Receiver.NOBODY, routes));
    boolean writes = commands.stream().anyMatch(queued -> queued.command.writes());
    to.send(EXEC, writes ? to.confirming(receiver) : receiver, routes);
  }
}
