package dev.ringway.proxy.redis.server;

import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.script.RunawayScripts;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** CONFIG and FUNCTION, whose changes every node must have. */
public final class SettingCommands {
  private static final Pattern SECRET = Pattern.compile("(?i).*(pass|auth$|secret).*");

  private SettingCommands() {}

  public static boolean config(Session session, Routes routes, Request request) {
    if (request.is(1, "GET")) {
      return session.askAny(routes, request, SettingCommands::withoutSecrets);
    }
    if (request.is(1, "HELP")) {
      return session.askAny(routes, request, reply -> reply);
    }
    if (Stream.of("SET", "RESETSTAT", "REWRITE").noneMatch(word -> request.is(1, word))) {
      throw Refusal.unsupported(request, 2);
    }
    if (!session.settings().allowAdmin() && !setsOnlyNotifications(request)) {
      throw Refusal.needsAdmin(
          request.is(1, "SET")
              ? "CONFIG SET of anything but " + NodeUpkeep.NOTIFICATIONS
              : "CONFIG " + request.text(1).toUpperCase(Locale.ROOT));
    }
    return changeAll(session, routes, request);
  }

  public static boolean function(
      Session session, Routes routes, Request request, RunawayScripts runaways) {
    Optional<ShardConnection> busy =
        runaways.stuck().flatMap(stuck -> runaways.bypass(routes, stuck));
    if (request.is(1, "STATS") && busy.isPresent()) {
      return session.broadcast(
          routes, List.of(busy.get()), List.of(request.copy().bytes()), replies -> replies.get(0));
    }
    if (request.is(1, "KILL")) {
      return ScriptCommands.kill(session, routes, request);
    }
    return Stream.of("LOAD", "DELETE", "FLUSH", "RESTORE").anyMatch(word -> request.is(1, word))
        ? changeAll(session, routes, request)
        : session.askAny(routes, request, reply -> reply);
  }

  /**
   * A node that is joining is told too, but cannot fail the command: it may lack what the others
   * have, until the rebalancer copies it there.
   */
  private static boolean changeAll(Session session, Routes routes, Request request) {
    List<ShardConnection> holders = routes.holders(session.dialect());
    List<ShardConnection> joining =
        routes.nodes().stream()
            .map(node -> routes.to(node, session.dialect()))
            .filter(connection -> !holders.contains(connection) && connection.failure() == null)
            .toList();
    if (!session.admitsAll(routes, Stream.concat(holders.stream(), joining.stream()).toList())) {
      return false;
    }
    byte[] command = request.copy().bytes();
    joining.forEach(connection -> connection.send(command, Receiver.NOBODY, routes));
    return session.answer(
        request.is(0, "FUNCTION")
            ? session.gatherWrite(routes, holders, command)
            : session.gather(routes, holders, List.of(command)),
        replies -> replies.get(0));
  }

  private static boolean setsOnlyNotifications(Request request) {
    return request.is(1, "SET")
        && IntStream.iterate(2, at -> at < request.count(), at -> at + 2)
            .allMatch(at -> request.text(at).equalsIgnoreCase(NodeUpkeep.NOTIFICATIONS));
  }

  private static byte[] withoutSecrets(byte[] reply) {
    List<byte[]> pairs = Resp.elementsOf(reply);
    List<byte[]> shown = new ArrayList<>();
    for (int at = 0; at < pairs.size(); at += 2) {
      if (!SECRET.matcher(Resp.textOf(pairs.get(at))).matches()) {
        shown.addAll(pairs.subList(at, at + 2));
      }
    }
    return (reply[0] == '%' ? Protocol.RESP3 : Protocol.RESP2).map(shown);
  }
}
