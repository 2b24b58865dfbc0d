package dev.ringway.proxy.redis.transaction;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.pubsub.PublishCommands;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.server.ConnectionCommands;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Gather;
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

  /** Answers OK inside a transaction, and does nothing else there. */
  private static final Request NO_OPERATION = Request.of(List.of(Resp.bytes("UNWATCH")));

  private final Session session;
  private final ScriptCommands scripts;
  private final Watch watch;
  private final List<Queued> queue = new ArrayList<>();
  private long bytes;
  private boolean spoiled;
  private boolean ended;

  public Transaction(Session session, ScriptCommands scripts, Watch watch) {
    this.session = session;
    this.scripts = scripts;
    this.watch = watch;
  }

  public boolean ended() {
    return ended;
  }

  public int size() {
    return queue.size();
  }

  /** Notes that a command was refused, so that EXEC runs none. */
  public void spoil() {
    spoiled = true;
  }

  /** Returns true if the request has been dealt with, and false if the client is parked. */
  public boolean take(Command command, Request request) {
    return switch (command.handling()) {
      case EXEC -> execute();
      case DISCARD -> {
        discard();
        yield session.answer(Resp.ok());
      }
      case MULTI -> session.answer(Resp.error("ERR MULTI calls can not be nested"));
      case WATCH -> session.answer(Resp.error("ERR WATCH inside MULTI is not allowed"));
      case FORWARD, COMBINE, MGET, MSET, SUM, BLOCKING, ANY, EVAL, EVALSHA, FCALL, UNWATCH ->
          enqueue(command, request);
      case PUBLISH -> {
        PublishCommands.requireUserChannel(request);
        yield enqueue(command, request);
      }
      default -> {
        if (request.is(0, "SELECT")) {
          ConnectionCommands.requireFirstDatabase(request);
          yield enqueue(command, NO_OPERATION);
        }
        if (!request.is(0, "PING") && !request.is(0, "ECHO")) {
          throw Refusal.option(command.name() + " inside MULTI");
        }
        yield enqueue(command, request);
      }
    };
  }

  /** Ends it, and the watch with it. */
  public void discard() {
    end();
    watch.clear();
  }

  private boolean enqueue(Command command, Request request) {
    RequestKeys.of(session.routes(), command, request);
    long cost = request.length() + 12L * request.count() + BOOKKEEPING_BYTES;
    if (bytes + cost > session.client().maxValueBytes()) {
      throw new Refusal(
          "ERR a transaction may hold " + session.client().maxValueBytes() + " bytes");
    }
    queue.add(new Queued(command, request.copy()));
    bytes += cost;
    session.client().hold(cost);
    return session.answer(Resp.status("QUEUED"));
  }

  private boolean execute() {
    try {
      if (spoiled) {
        throw new Refusal("EXECABORT Transaction discarded because of previous errors.");
      }
      return send(session.routes());
    } catch (Refusal | Unroutable refusal) {
      discard();
      throw refusal;
    }
  }

  private boolean send(Routes routes) {
    if (!watch.intact()) {
      discard();
      return session.answer(session.protocol().nilArray());
    }
    List<Watch.Post> posts = watch.posts();
    if (!posts.isEmpty() && !session.settled()) {
      return false;
    }
    List<Key> keys = new ArrayList<>();
    queue.forEach(queued -> keys.addAll(queued.keys(routes)));
    posts.forEach(post -> post.keys().forEach(key -> keys.add(routes.key(key))));
    boolean split = session.settings().splitAcrossNodes();
    if (split && !Key.shareNode(keys)) {
      SplitTransaction parts = new SplitTransaction(session, scripts, watch, routes, queue);
      queue.clear();
      ended = true;
      return session.answerLater(parts.run().whenComplete((reply, failure) -> discard()));
    }
    ShardConnection shared = session.sharedNode(routes, keys);
    ShardConnection connection = posts.isEmpty() ? shared : posts.get(0).connection();
    boolean writes = queue.stream().anyMatch(queued -> queued.command().writes());
    if (!session.admits(routes, keys, writes, List.of(connection))) {
      return false;
    }
    if (!split) {
      session.countChance(routes, "MULTI", keys);
    }
    if (posts.isEmpty()) {
      Queued.send(queue, session, scripts, routes, connection, session.client().outbox().expect());
      end();
      return true;
    }
    Gather gather = new Gather(session.client());
    Queued.send(queue, session, scripts, routes, connection, gather.part());
    end();
    return session.answerLater(
        gather
            .replies()
            .thenApply(replies -> replies.get(0))
            .whenComplete((r, f) -> watch.clear()));
  }

  private void end() {
    ended = true;
    queue.clear();
    session.client().hold(-bytes);
    bytes = 0;
  }
}
