package dev.ringway.proxy.server;

import dev.ringway.proxy.command.Command;
import dev.ringway.proxy.command.Commands;
import dev.ringway.proxy.command.Handling;
import dev.ringway.proxy.command.Refusal;
import dev.ringway.proxy.resp.Request;
import dev.ringway.proxy.resp.Resp;
import dev.ringway.store.member.View;
import java.util.List;

/** Does with each request what its row of the command table says. */
final class Dispatcher {
  private final Lane lane;

  Dispatcher(Lane lane) {
    this.lane = lane;
  }

  /** Returns true if the request has been sent or answered, and false if its client is parked. */
  boolean dispatch(Client client, Request request) {
    try {
      if (!client.authenticated && !LocalCommands.needsNoLogin(request)) {
        throw new Refusal("NOAUTH Authentication required.");
      }
      Command command = Commands.of(request);
      Transaction transaction = client.transaction;
      return (transaction == null || command.name().equals("QUIT"))
          ? run(client, command, request)
          : transaction.take(command, request);
    } catch (Refusal refusal) {
      if (client.transaction != null) {
        client.transaction.spoil();
      }
      client.outbox.expect().fail(String.valueOf(refusal.getMessage()));
      return true;
    }
  }

  private boolean run(Client client, Command command, Request request) {
    Routes routes = lane.routes();
    if (command.hasOneKey() && sentAtOnce(client, routes, request)) {
      return true;
    }
    return switch (command.handling()) {
      case FORWARD, EVAL, EVALSHA -> forward(client, routes, command, request);
      case MGET, MSET, SUM -> SplitCommands.run(client, routes, command, request);
      case SCRIPT -> Broadcasts.script(client, routes, request);
      case DBSIZE -> Broadcasts.dbSize(client, routes);
      case SCAN -> ScanCommand.run(client, routes, request);
      case MULTI -> {
        client.transaction = new Transaction(client);
        client.outbox.add(Resp.ok());
        yield true;
      }
      case EXEC, DISCARD -> throw new Refusal("ERR " + command.name() + " without MULTI");
      case LOCAL -> {
        client.outbox.add(LocalCommands.answer(client, command, request));
        yield true;
      }
    };
  }

  /** Nearly every request: one key that is not moving, for a shard that is ready. */
  private static boolean sentAtOnce(Client client, Routes routes, Request request) {
    Command.requireUserKey(request, 1);
    View view = routes.view;
    int owner = view.owner(request.bytes(), request.offset(1), request.size(1));
    Upstream upstream = routes.owner(owner);
    if (view.source(request.bytes(), request.offset(1), request.size(1), owner) != null
        || !upstream.accepts(routes.epoch)) {
      return false;
    }
    upstream.send(
        request.bytes(), request.start(), request.length(), client.outbox.expect(), routes);
    return true;
  }

  private boolean forward(Client client, Routes routes, Command command, Request request) {
    List<Key> keys = Key.route(routes.view, request, command.keys(request));
    Upstream upstream = Gate.sharedNode(routes, keys);
    if (!lane.gate.admits(client, routes, keys, List.of(upstream))) {
      return false;
    }
    if (command.handling() != Handling.FORWARD) {
      lane.scripts.prepare(upstream, routes, command, request);
    }
    upstream.send(
        request.bytes(), request.start(), request.length(), client.outbox.expect(), routes);
    return true;
  }
}
