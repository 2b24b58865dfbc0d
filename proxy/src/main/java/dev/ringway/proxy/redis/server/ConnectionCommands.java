package dev.ringway.proxy.redis.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Commands;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.store.member.ClusterState;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The commands that concern the connection or the proxy, and reach no shard. */
public final class ConnectionCommands {
  /** The oldest version that a shard may run, and so all that clients can count on. */
  private static final String VERSION = "6.2.0";

  private static final int MAX_NAME_BYTES = 1024;

  private ConnectionCommands() {}

  public static boolean needsNoLogin(Request request) {
    return request.is(0, "AUTH") || request.is(0, "HELLO") || request.is(0, "QUIT");
  }

  public static byte[] answer(Session session, Command command, Request request) {
    return switch (command.name()) {
      case "PING", "ECHO" -> echo(command, request);
      case "QUIT" -> {
        session.client().quit();
        yield Resp.ok();
      }
      case "AUTH" -> auth(session, request);
      case "HELLO" -> hello(session, request);
      case "SELECT" -> {
        if (!request.is(1, "0")) {
          throw Refusal.option("SELECT of any database but 0");
        }
        yield Resp.ok();
      }
      case "CLIENT" -> client(session, request);
      case "INFO" -> info(session);
      case "COMMAND" -> command(request);
      default -> throw new IllegalStateException("the table has no handler for " + command.name());
    };
  }

  private static byte[] echo(Command command, Request request) {
    if (request.count() > 2) {
      throw Refusal.arity(command.name());
    }
    return request.count() == 1 ? Resp.status("PONG") : Resp.bulk(request.argument(1));
  }

  private static byte[] auth(Session session, Request request) {
    if (request.count() > 3) {
      throw new Refusal("ERR syntax error");
    }
    if (request.count() == 2 && session.settings().password() == null) {
      throw new Refusal(
          "ERR AUTH <password> called without any password configured for the default user.");
    }
    logIn(
        session,
        request.count() == 3 ? request.text(1) : "default",
        request.argument(request.count() - 1));
    return Resp.ok();
  }

  private static void logIn(Session session, String user, byte[] given) {
    String password = session.settings().password();
    if (!user.equals("default")
        || (password != null && !MessageDigest.isEqual(given, password.getBytes(UTF_8)))) {
      throw new Refusal("WRONGPASS invalid username-password pair or user is disabled.");
    }
    session.logIn();
  }

  private static byte[] hello(Session session, Request request) {
    if (request.count() > 1 && !request.is(1, "2") && !request.is(1, "3")) {
      throw new Refusal("NOPROTO unsupported protocol version");
    }
    for (int at = 2; at < request.count(); at += 2) {
      if (request.is(at, "AUTH") && at + 2 < request.count()) {
        logIn(session, request.text(at + 1), request.argument(++at + 1));
      } else if (request.is(at, "SETNAME") && at + 1 < request.count()) {
        rename(session, request, at + 1);
      } else {
        throw new Refusal("ERR Syntax error in HELLO option");
      }
    }
    if (!session.loggedIn()) {
      throw new Refusal("NOAUTH HELLO must be called with the client already authenticated");
    }
    if (request.count() > 1) {
      session.speak(request.is(1, "2") ? Protocol.RESP2 : Protocol.RESP3);
    }
    return session
        .protocol()
        .map(
            List.of(
                Resp.bulk("server"), Resp.bulk("redis"),
                Resp.bulk("version"), Resp.bulk(VERSION),
                Resp.bulk("proto"), Resp.integer(session.protocol() == Protocol.RESP2 ? 2 : 3),
                Resp.bulk("id"), Resp.integer(session.client().id()),
                Resp.bulk("mode"), Resp.bulk("standalone"),
                Resp.bulk("role"), Resp.bulk("master"),
                Resp.bulk("modules"), Resp.array(List.of())));
  }

  private static byte[] client(Session session, Request request) {
    if (request.is(1, "SETNAME") && request.count() == 3) {
      rename(session, request, 2);
      return Resp.ok();
    }
    if (request.is(1, "SETINFO") && request.count() == 4) {
      return Resp.ok();
    }
    if (request.is(1, "GETNAME")) {
      return session.name().isEmpty() ? session.protocol().nil() : Resp.bulk(session.name());
    }
    if (request.is(1, "ID")) {
      return Resp.integer(session.client().id());
    }
    throw Refusal.unsupported(request, 2);
  }

  private static void rename(Session session, Request request, int argument) {
    if (request.size(argument) > MAX_NAME_BYTES || !request.text(argument).matches("[!-~]*")) {
      throw new Refusal("ERR Client names cannot contain spaces, newlines or special characters.");
    }
    session.rename(request.text(argument));
  }

  private static byte[] info(Session session) {
    ClusterState state = session.routes().view().state();
    List<String> lines =
        List.of(
            "# Server",
            "redis_version:" + VERSION,
            "redis_mode:standalone",
            "",
            "# Clients",
            "connected_clients:" + session.meters().get(Meter.CLIENTS),
            "maxclients:" + session.settings().maxConnections(),
            "",
            "# Persistence",
            "loading:0",
            "",
            "# Stats",
            "total_connections_received:" + session.meters().get(Meter.CONNECTIONS),
            "total_commands_processed:" + session.meters().get(Meter.COMMANDS),
            "",
            "# Replication",
            "role:master",
            "",
            "# Cluster",
            "cluster_enabled:0",
            "",
            "# Ringway",
            "ringway_epoch:" + state.epoch(),
            "ringway_state:" + (state.change() == null ? "stable" : "moving"),
            "ringway_nodes:" + state.holders().size(),
            "");
    return session.protocol().text(String.join("\r\n", lines));
  }

  private static byte[] command(Request request) {
    if (request.count() == 1 || (request.is(1, "INFO") && request.count() == 2)) {
      return Resp.array(Commands.all().stream().map(ConnectionCommands::describe).toList());
    }
    if (request.is(1, "INFO") && request.count() <= 2 + Commands.all().size()) {
      return Resp.array(
          IntStream.range(2, request.count())
              .mapToObj(i -> describe(Commands.named(request, i)))
              .toList());
    }
    if (request.is(1, "COUNT")) {
      return Resp.integer(Commands.all().size());
    }
    throw Refusal.unsupported(request, 2);
  }

  private static byte[] describe(@Nullable Command command) {
    if (command == null) {
      return Protocol.RESP2.nil();
    }
    return Resp.array(
        List.of(
            Resp.bulk(command.name().toLowerCase(Locale.ROOT)),
            Resp.integer(command.arity()),
            Resp.array(
                command.access().equals("-") ? List.of() : List.of(Resp.status(command.access()))),
            Resp.integer(command.firstKey()),
            Resp.integer(command.lastKey()),
            Resp.integer(command.step()),
            Resp.array(List.of())));
  }
}
