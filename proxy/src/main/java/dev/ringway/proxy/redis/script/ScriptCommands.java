package dev.ringway.proxy.redis.script;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Handling;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sees to it that a script which one shard knows can run on all. Each lane has one. */
public final class ScriptCommands {
  /** The scripts that have been loaded since a connection last opened. */
  private record Loaded(long opening, Set<ScriptCache.Script> scripts) {}

  private static final Logger LOG = LoggerFactory.getLogger(ScriptCommands.class);

  private final ScriptCache cache;
  private final RunawayScripts runaways;
  private final Map<ShardConnection, Loaded> loaded = new WeakHashMap<>();

  public ScriptCommands(ScriptCache cache, RunawayScripts runaways) {
    this.runaways = runaways;
    this.cache = cache;
  }

  /** Remembers an EVAL's script, or loads an EVALSHA's ahead of it. Ignores other commands. */
  public void prepare(
      Session session, ShardConnection to, Routes routes, Command command, Request request) {
    ScriptCache.Script script = null;
    if (command.handling().runsScript()) {
      runaways.sentOver(to);
    }
    if (command.handling() == Handling.EVAL) {
      script = cache.remember(request.argument(1));
    } else if (command.handling() == Handling.EVALSHA) {
      script = cache.find(request.text(1));
      if (script != null && loadedOver(to).add(script)) {
        to.send(script.load(), Receiver.NOBODY, routes);
      }
    }
    if (script != null
        && command.writes()
        && request.is(2, "0")
        && script.seemsToWrite()
        && session.meters().countFirst(Meter.KEYLESS_WRITES)) {
      LOG.warn(
          "A script from client {} declares no key and seems to write. It runs on any one node, where"
              + " nobody may find what it writes: pass its keys as KEYS. Further cases are only counted.",
          session.client().id());
    }
  }

  /** Runs SCRIPT KILL or FUNCTION KILL, on new connections: the usual ones wait for the script. */
  public static boolean kill(Session session, Routes routes, Request request) {
    List<ShardConnection> all =
        routes.holders(session.dialect().with(Dialect.Use.RESCUE)).stream()
            .filter(connection -> connection.failure() == null)
            .toList();
    if (all.isEmpty()) {
      throw new Refusal("ERR no node can be reached");
    }
    return session.admits(routes, List.of(), false, all)
        && session.answerInTurn(
            session
                .gather(routes, all, List.of(request.copy().bytes()))
                .replies()
                .thenApply(
                    replies ->
                        Collections.min(replies, Comparator.comparing(ScriptCommands::dullness))));
  }

  /** Runs SCRIPT. */
  public boolean manage(Session session, Routes routes, Request request) {
    if (request.is(1, "KILL")) {
      return kill(session, routes, request);
    }
    if (request.is(1, "HELP")) {
      return session.askAny(routes, request, reply -> reply);
    }
    List<ShardConnection> all = routes.holders(session.dialect());
    List<byte[]> command = List.of(request.copy().bytes());
    if (request.is(1, "EXISTS")) {
      List<Boolean> known =
          IntStream.range(2, request.count())
              .mapToObj(i -> cache.find(request.text(i)) != null)
              .toList();
      return session.broadcast(routes, all, command, replies -> everywhere(known, replies));
    }
    if (!request.is(1, "LOAD") && !request.is(1, "FLUSH")) {
      throw Refusal.unsupported(request, 2);
    }
    if (!session.broadcast(routes, all, command, replies -> replies.get(0))) {
      return false;
    }
    if (request.is(1, "FLUSH")) {
      cache.clear();
    } else if (request.count() == 3) {
      cache.remember(request.argument(2));
    }
    return true;
  }

  /** Ranks the replies to a kill: a success says most, and an idle node's least. */
  private static int dullness(byte[] reply) {
    return !Resp.isError(reply) ? 0 : Resp.line(reply).startsWith("NOTBUSY") ? 2 : 1;
  }

  private Set<ScriptCache.Script> loadedOver(ShardConnection connection) {
    Loaded known = loaded.get(connection);
    if (known == null || known.opening() != connection.openings()) {
      known = new Loaded(connection.openings(), Collections.newSetFromMap(new WeakHashMap<>()));
      loaded.put(connection, known);
    }
    return known.scripts();
  }

  /**
   * A script exists if every shard has it, or some shard does and the proxy can supply the rest.
   */
  private static byte[] everywhere(List<Boolean> known, List<byte[]> replies) {
    List<List<byte[]>> answers = replies.stream().map(Resp::elementsOf).toList();
    List<byte[]> merged = new ArrayList<>();
    for (int i = 0; i < known.size(); i++) {
      long shards = 0;
      for (List<byte[]> answer : answers) {
        shards += Resp.integerOf(answer.get(i));
      }
      merged.add(Resp.integer(shards >= (known.get(i) ? 1 : answers.size()) ? 1 : 0));
    }
    return Resp.array(merged);
  }
}
