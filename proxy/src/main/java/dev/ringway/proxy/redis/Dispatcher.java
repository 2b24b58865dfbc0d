package dev.ringway.proxy.redis;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Commands;
import dev.ringway.proxy.redis.command.Handling;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.keyspace.CrossNodeCommands;
import dev.ringway.proxy.redis.keyspace.KeyspaceCommands;
import dev.ringway.proxy.redis.keyspace.ScanCommand;
import dev.ringway.proxy.redis.keyspace.SplitCommands;
import dev.ringway.proxy.redis.replica.ReplicaReads;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.server.ConnectionCommands;
import dev.ringway.proxy.redis.server.DiagnosticCommands;
import dev.ringway.proxy.redis.server.SettingCommands;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.transaction.Transaction;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import dev.ringway.proxy.route.Unroutable;
import dev.ringway.store.ReadFrom;
import dev.ringway.store.member.View;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Does with each request of one client what its row of the command table says. */
final class Dispatcher {
  private final Session session;
  private final Families families;
  private final ClientState state;

  /** What a shard has been asked about the request that is being offered. */
  private @Nullable CompletableFuture<Command> lookup;

  /** Whether the request that comes next has been offered before. */
  private boolean parked;

  /** Whether a replica may still have to answer a read, which a later write must not overtake. */
  private boolean readsElsewhere;

  Dispatcher(Session session, Families families) {
    this.session = session;
    this.families = families;
    this.state = new ClientState(session, families);
  }

  ClientState state() {
    return state;
  }

  /** Returns true if the request has been taken, and false if the client is parked. */
  boolean dispatch(Request request) {
    if (!parked) {
      session.beginRequest();
    }
    parked = true;
    try {
      Command command = identify(request);
      if (command == null || !take(command, request)) {
        return false;
      }
      families.counts().count(command);
    } catch (Refusal | Unroutable | CompletionException refusal) {
      Transaction transaction = state.transaction();
      if (transaction != null) {
        transaction.spoil();
      }
      session.answer(session.error(refusal));
    }
    lookup = null;
    parked = false;
    return true;
  }

  /** Returns the request's command, or null if the client is parked until a shard has told. */
  private @Nullable Command identify(Request request) {
    if (!session.loggedIn() && !ConnectionCommands.needsNoLogin(request)) {
      throw new Refusal("NOAUTH Authentication required.");
    }
    Command command = Commands.of(request);
    if (command == null) {
      if (lookup == null) {
        lookup = families.lookup().find(session, request);
      }
      if (!session.awaits(lookup)) {
        return null;
      }
      command = lookup.join();
    }
    state.received(command);
    command.requireArity(request);
    return command;
  }

  private boolean take(Command command, Request request) {
    Transaction transaction = state.transaction();
    if (transaction != null && !endsAnyState(command)) {
      return transaction.take(command, request);
    }
    if (state.onlyListens() && !endsAnyState(command)) {
      if (request.is(0, "PING")) {
        return session.answer(ConnectionCommands.pong(request));
      }
      if (command.handling() != Handling.SUBSCRIBE && command.handling() != Handling.UNSUBSCRIBE) {
        throw new Refusal(
            "ERR Can't execute '%s': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context"
                .formatted(command.name().toLowerCase(Locale.ROOT)));
      }
    }
    Routes routes = session.routes();
    if (session.settings().random() && command.handling().standsAlone() && !state.watches()) {
      routes.drawOwner();
    }
    // What a client reads under WATCH must be as new as the watch.
    if (session.readFrom() != ReadFrom.PRIMARY && ReplicaReads.suits(command) && !state.watches()) {
      if (families.replicas().take(session, routes, command, request)) {
        readsElsewhere = true;
        return true;
      }
    } else if (readsElsewhere) {
      if (!session.settled()) {
        return false;
      }
      readsElsewhere = false;
    }
    return (command.hasOneKey() && sentAtOnce(routes, command, request))
        || run(routes, command, request);
  }

  private static boolean endsAnyState(Command command) {
    return command.handling() == Handling.RESET || command.name().equals("QUIT");
  }

  /** Nearly every request: one key that nothing holds up, for a shard that is ready. */
  private boolean sentAtOnce(Routes routes, Command command, Request request) {
    Command.requireUserKey(request, 1);
    View view = routes.view();
    byte[] bytes = request.bytes();
    int offset = request.offset(1);
    int size = request.size(1);
    int owner = routes.ownerIndex(bytes, offset, size);
    ShardConnection connection = routes.owner(owner, session.dialect());
    if (view.source(bytes, offset, size, owner) != null
        || !connection.accepts(routes.epoch())
        || (command.writes() && view.writePause(bytes, offset, size, owner) > 0)) {
      return false;
    }
    session.used(routes, bytes, offset, size, owner);
    return session.forward(routes, connection, command, request);
  }

  private boolean run(Routes routes, Command command, Request request) {
    return switch (command.handling()) {
      case FORWARD, COMBINE, ANY, EVAL, EVALSHA, FCALL -> forward(routes, command, request);
      case MGET, MSET, SUM -> SplitCommands.run(session, routes, command, request);
      case BLOCKING ->
          families.blocking().take(session, routes, command, request)
              || forward(routes, command, request);
      case SCRIPT -> families.scripts().manage(session, routes, request);
      case FUNCTION -> SettingCommands.function(session, routes, request, families.runaways());
      case SCAN -> ScanCommand.run(session, routes, request);
      case KEYS -> KeyspaceCommands.keys(session, request);
      case RANDOMKEY -> KeyspaceCommands.randomKey(session);
      case DBSIZE -> KeyspaceCommands.size(session, routes);
      case FLUSH -> KeyspaceCommands.flush(session, routes, command, request);
      case MULTI -> {
        state.begin();
        yield session.answer(Resp.ok());
      }
      case EXEC, DISCARD -> throw new Refusal("ERR " + command.name() + " without MULTI");
      case WATCH -> state.watch().add(routes, command, request);
      case UNWATCH -> {
        state.watch().clear();
        yield session.answer(Resp.ok());
      }
      case SUBSCRIBE ->
          session.settled() && families.subscriptions().subscribe(session, routes, request);
      case UNSUBSCRIBE ->
          session.settled() && families.subscriptions().unsubscribe(session, request);
      case PUBLISH -> families.publishing().publish(session, routes, request);
      case PUBSUB -> families.publishing().inspect(session, routes, request);
      case CLIENT -> families.client().run(state, request);
      case CONFIG -> SettingCommands.config(session, routes, request);
      case INFO -> families.info().run(session, request);
      case SLOWLOG -> DiagnosticCommands.slowLog(session, routes, request);
      case RINGWAY -> DiagnosticCommands.ringway(session, request);
      case LOCAL -> families.connection().run(session, command, request);
      case RESET -> session.settled() && reset();
    };
  }

  private boolean forward(Routes routes, Command command, Request request) {
    List<Key> keys = RequestKeys.of(routes, command, request);
    boolean mayCross =
        command.handling() == Handling.COMBINE && session.settings().splitAcrossNodes();
    if (mayCross && !Key.shareNode(keys)) {
      return CrossNodeCommands.run(session, command, request);
    }
    ShardConnection connection = session.sharedNode(routes, keys);
    if (!session.admits(routes, keys, command.writes(), List.of(connection))
        || (command.handling() == Handling.FCALL
            && !session.awaits(families.nodes().ready(connection)))) {
      return false;
    }
    if (!mayCross) {
      session.countChance(routes, command.name(), keys);
    }
    families.scripts().prepare(session, connection, routes, command, request);
    return session.forward(routes, connection, command, request);
  }

  private boolean reset() {
    CompletableFuture<?> cleared = state.clear();
    session.reset();
    return session.answerLater(cleared.thenApply(done -> Resp.status("RESET")));
  }
}
