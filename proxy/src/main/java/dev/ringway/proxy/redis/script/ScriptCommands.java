package dev.ringway.proxy.redis.script;

import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Handling;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;

/** Sees to it that a script which one shard knows can run on all. Each lane has one. */
public final class ScriptCommands {
  /** The scripts that have been loaded since a connection last opened. */
  private record Loaded(long opening, Set<ScriptCache.Script> scripts) {}

  private final ScriptCache cache;
  private final Map<ShardConnection, Loaded> loaded = new WeakHashMap<>();

  public ScriptCommands(ScriptCache cache) {
    this.cache = cache;
  }

  /** Remembers an EVAL's script, or loads an EVALSHA's ahead of it. Ignores other commands. */
  public void prepare(ShardConnection to, Routes routes, Command command, Request request) {
    if (command.handling() == Handling.EVAL) {
      cache.remember(request.argument(1));
    } else if (command.handling() == Handling.EVALSHA) {
      ScriptCache.Script script = cache.find(request.text(1));
      if (script != null && loadedOver(to).add(script)) {
        to.send(script.load(), Receiver.NOBODY, routes);
      }
    }
  }

  /** Runs SCRIPT. */
  public boolean manage(Session session, Routes routes, Request request) {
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
