package dev.ringway.proxy.redis;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Commands;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.keyspace.KeyspaceCommands;
import dev.ringway.proxy.redis.keyspace.ScanCommand;
import dev.ringway.proxy.redis.keyspace.SplitCommands;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.server.ConnectionCommands;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.transaction.Transaction;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import dev.ringway.proxy.route.Unroutable;
import dev.ringway.store.member.View;
import java.util.List;

/** Does with each request what its row of the command table says. Each lane has one. */
final class Dispatcher {
  private final ScriptCommands scripts;

  Dispatcher(ScriptCommands scripts) {
    this.scripts = scripts;
  }

  /** Returns true if the request has been sent or answered, and false if its client is parked. */
  boolean dispatch(RedisConversation conversation, Request request) {
    Session session = conversation.session();
    Transaction transaction = conversation.transaction();
    try {
      if (!session.loggedIn() && !ConnectionCommands.needsNoLogin(request)) {
        throw new Refusal("NOAUTH Authentication required.");
      }
      Command command = Commands.of(request);
      return (transaction == null || command.name().equals("QUIT"))
          ? run(conversation, command, request)
          : transaction.take(command, request);
    } catch (Refusal | Unroutable refusal) {
      if (transaction != null) {
        transaction.spoil();
      }
      return session.answer(session.error(refusal));
    }
  }

  private boolean run(RedisConversation conversation, Command command, Request request) {
    Session session = conversation.session();
    Routes routes = session.routes();
    if (command.hasOneKey() && sentAtOnce(session, routes, request)) {
      return true;
    }
    return switch (command.handling()) {
      case FORWARD, EVAL, EVALSHA -> forward(session, routes, command, request);
      case MGET, MSET, SUM -> SplitCommands.run(session, routes, command, request);
      case SCRIPT -> scripts.manage(session, routes, request);
      case DBSIZE -> KeyspaceCommands.size(session, routes);
      case SCAN -> ScanCommand.run(session, routes, request);
      case MULTI -> {
        conversation.begin(new Transaction(session, scripts));
        yield session.answer(Resp.ok());
      }
      case EXEC, DISCARD -> throw new Refusal("ERR " + command.name() + " without MULTI");
      case LOCAL ->
          (!request.is(0, "HELLO") || session.settled())
              && session.answer(ConnectionCommands.answer(session, command, request));
    };
  }

  /** Nearly every request: one key that is not moving, for a shard that is ready. */
  private static boolean sentAtOnce(Session session, Routes routes, Request request) {
    Command.requireUserKey(request, 1);
    View view = routes.view();
    int owner = view.owner(request.bytes(), request.offset(1), request.size(1));
    ShardConnection connection = routes.owner(owner, session.dialect());
    return view.source(request.bytes(), request.offset(1), request.size(1), owner) == null
        && connection.accepts(routes.epoch())
        && session.forward(routes, connection, request);
  }

  private boolean forward(Session session, Routes routes, Command command, Request request) {
    List<Key> keys = RequestKeys.route(routes, request, command.keys(request));
    ShardConnection connection = session.sharedNode(routes, keys);
    if (!session.admits(routes, keys, List.of(connection))) {
      return false;
    }
    scripts.prepare(connection, routes, command, request);
    return session.forward(routes, connection, request);
  }
}
