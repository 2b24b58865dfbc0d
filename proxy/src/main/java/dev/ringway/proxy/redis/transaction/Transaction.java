package dev.ringway.proxy.redis.transaction;

import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.RequestFramer;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import dev.ringway.proxy.route.Unroutable;
import java.util.ArrayList;
import java.util.List;

/**
 * An open MULTI. Its commands wait in the proxy, and go to their node in one piece at EXEC, so that
 * no other client's command can fall between them on the shared connection.
 */
public final class Transaction {
  private static final int BOOKKEEPING_BYTES = 128;

  @SuppressWarnings("ArrayRecordComponent")
  private record Queued(Command command, Request request, int[] keys) {}

  private final Session session;
  private final ScriptCommands scripts;
  private final List<Queued> queue = new ArrayList<>();
  private long bytes;
  private boolean spoiled;
  private boolean ended;

  public Transaction(Session session, ScriptCommands scripts) {
    this.session = session;
    this.scripts = scripts;
  }

  public boolean ended() {
    return ended;
  }

  /** Notes that a command was refused, so that EXEC runs none. */
  public void spoil() {
    spoiled = true;
  }

  /** Returns true if the request has been dealt with, and false if the client is parked. */
  public boolean take(Command command, Request request) {
    switch (command.handling()) {
      case EXEC -> {
        return execute();
      }
      case DISCARD -> {
        end();
        session.answer(Resp.ok());
      }
      case MULTI -> session.answer(Resp.error("ERR MULTI calls can not be nested"));
      case FORWARD, MGET, MSET, SUM, EVAL, EVALSHA -> enqueue(command, request);
      case LOCAL, SCRIPT, SCAN, DBSIZE -> {
        if (!request.is(0, "PING") && !request.is(0, "ECHO")) {
          throw Refusal.option(command.name() + " inside MULTI");
        }
        enqueue(command, request);
      }
    }
    return true;
  }

  private void enqueue(Command command, Request request) {
    int[] keys = command.keys(request);
    long cost = request.length() + 12L * request.count() + BOOKKEEPING_BYTES;
    if (bytes + cost > RequestFramer.Limits.USUAL.bytes()) {
      throw new Refusal(
          "ERR a transaction may hold " + RequestFramer.Limits.USUAL.bytes() + " bytes");
    }
    queue.add(new Queued(command, request.copy(), keys));
    bytes += cost;
    session.client().hold(cost);
    session.answer(Resp.status("QUEUED"));
  }

  private boolean execute() {
    Routes routes = session.routes();
    List<Key> keys = new ArrayList<>();
    queue.forEach(
        queued -> keys.addAll(RequestKeys.route(routes, queued.request(), queued.keys())));
    try {
      if (spoiled) {
        throw new Refusal("EXECABORT Transaction discarded because of previous errors.");
      }
      ShardConnection connection = session.sharedNode(routes, keys);
      if (!session.admits(routes, keys, List.of(connection))) {
        return false;
      }
      send(connection, routes);
    } catch (Refusal | Unroutable refusal) {
      end();
      throw refusal;
    }
    end();
    return true;
  }

  private void send(ShardConnection connection, Routes routes) {
    queue.forEach(
        queued -> scripts.prepare(connection, routes, queued.command(), queued.request()));
    byte[] multi = Resp.words(List.of("MULTI"));
    byte[] exec = Resp.words(List.of("EXEC"));
    connection.send(multi, 0, multi.length, Receiver.NOBODY, routes);
    for (Queued queued : queue) {
      connection.send(
          queued.request().bytes(), 0, queued.request().length(), Receiver.NOBODY, routes);
    }
    connection.send(exec, 0, exec.length, session.client().outbox().expect(), routes);
  }

  private void end() {
    ended = true;
    queue.clear();
    session.client().hold(-bytes);
  }
}
