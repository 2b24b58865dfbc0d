package dev.ringway.proxy.server;

import dev.ringway.proxy.command.Command;
import dev.ringway.proxy.command.Refusal;
import dev.ringway.proxy.resp.Request;
import dev.ringway.proxy.resp.RequestFramer;
import dev.ringway.proxy.resp.Resp;
import java.util.ArrayList;
import java.util.List;

/**
 * An open MULTI. Its commands wait in the proxy, and go to their node in one piece at EXEC, so that
 * no other client's command can fall between them on the shared connection.
 */
final class Transaction {
  private static final int BOOKKEEPING_BYTES = 128;

  @SuppressWarnings("ArrayRecordComponent")
  private record Queued(Command command, Request request, int[] keys) {}

  private final Client client;
  private final List<Queued> queue = new ArrayList<>();
  private long bytes;
  private boolean spoiled;

  Transaction(Client client) {
    this.client = client;
  }

  /** Notes that a command was refused, so that EXEC runs none. */
  void spoil() {
    spoiled = true;
  }

  /** Returns true if the request has been dealt with, and false if the client is parked. */
  boolean take(Command command, Request request) {
    switch (command.handling()) {
      case EXEC -> {
        return execute();
      }
      case DISCARD -> {
        end();
        client.outbox.add(Resp.ok());
      }
      case MULTI -> client.outbox.add(Resp.error("ERR MULTI calls can not be nested"));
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
    client.hold(cost);
    client.outbox.add(Resp.status("QUEUED"));
  }

  private boolean execute() {
    Routes routes = client.lane.routes();
    List<Key> keys = new ArrayList<>();
    queue.forEach(queued -> keys.addAll(Key.route(routes.view, queued.request(), queued.keys())));
    try {
      if (spoiled) {
        throw new Refusal("EXECABORT Transaction discarded because of previous errors.");
      }
      Upstream upstream = Gate.sharedNode(routes, keys);
      if (!client.lane.gate.admits(client, routes, keys, List.of(upstream))) {
        return false;
      }
      send(upstream, routes);
    } catch (Refusal refusal) {
      end();
      throw refusal;
    }
    end();
    return true;
  }

  private void send(Upstream upstream, Routes routes) {
    queue.forEach(
        queued ->
            client.lane.scripts.prepare(upstream, routes, queued.command(), queued.request()));
    byte[] multi = Resp.words(List.of("MULTI"));
    byte[] exec = Resp.words(List.of("EXEC"));
    upstream.send(multi, 0, multi.length, Upstream.Receiver.NOBODY, routes);
    for (Queued queued : queue) {
      upstream.send(
          queued.request().bytes(), 0, queued.request().length(), Upstream.Receiver.NOBODY, routes);
    }
    upstream.send(exec, 0, exec.length, client.outbox.expect(), routes);
  }

  private void end() {
    client.transaction = null;
    client.hold(-bytes);
  }
}
