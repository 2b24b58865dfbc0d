package dev.ringway.proxy.redis.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.script.RunawayScripts;
import dev.ringway.proxy.redis.session.Session;
import java.security.MessageDigest;
import java.util.List;
import java.util.stream.Stream;

/** The commands that set a connection up, test it and end it. */
public final class ConnectionCommands {
  private static final int MAX_NAME_BYTES = 1024;

  private final NodeUpkeep nodes;
  private final RunawayScripts runaways;

  public ConnectionCommands(NodeUpkeep nodes, RunawayScripts runaways) {
    this.runaways = runaways;
    this.nodes = nodes;
  }

  public static boolean needsNoLogin(Request request) {
    return Stream.of("AUTH", "HELLO", "QUIT", "RESET").anyMatch(name -> request.is(0, name));
  }

  /** Refuses a SELECT of another database than the only one. */
  public static void requireFirstDatabase(Request request) {
    if (!request.is(1, "0")) {
      throw Refusal.option("SELECT of any database but 0");
    }
  }

  public boolean run(Session session, Command command, Request request) {
    return switch (command.name()) {
      case "PING" ->
          session.answer(
              runaways
                  .stuck()
                  .map(ShardConnection::failure)
                  .map(Resp::error)
                  .orElseGet(() -> echo(command, request)));
      case "ECHO" -> session.answer(echo(command, request));
      case "QUIT" -> {
        session.client().quit();
        yield session.answer(Resp.ok());
      }
      case "AUTH" -> session.answer(auth(session, request));
      case "HELLO" -> session.settled() && hello(session, request);
      case "READONLY", "READWRITE" -> {
        session.allowReplicas(command.name().equals("READONLY"));
        yield session.answer(Resp.ok());
      }
      case "SELECT" -> {
        requireFirstDatabase(request);
        yield session.answer(Resp.ok());
      }
      default -> throw new IllegalStateException("the table has no handler for " + command.name());
    };
  }

  /** Answers PING as a RESP2 subscriber expects it. */
  public static byte[] pong(Request request) {
    if (request.count() > 2) {
      throw Refusal.arity("PING");
    }
    return Resp.command("pong", request.count() == 2 ? request.argument(1) : new byte[0]);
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

  private boolean hello(Session session, Request request) {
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
    return session.answerLater(nodes.version(session).thenApply(v -> introduction(session, v)));
  }

  private static byte[] introduction(Session session, String version) {
    Protocol protocol = session.protocol();
    return protocol.map(
        List.of(
            Resp.bulk("server"), Resp.bulk("redis"),
            Resp.bulk("version"), Resp.bulk(version),
            Resp.bulk("proto"), Resp.integer(protocol == Protocol.RESP2 ? 2 : 3),
            Resp.bulk("id"), Resp.integer(session.client().id()),
            Resp.bulk("mode"), Resp.bulk("standalone"),
            Resp.bulk("role"), Resp.bulk("master"),
            Resp.bulk("modules"), Resp.array(List.of())));
  }

  static void rename(Session session, Request request, int argument) {
    if (request.size(argument) > MAX_NAME_BYTES || !request.text(argument).matches("[!-~]*")) {
      throw new Refusal("ERR Client names cannot contain spaces, newlines or special characters.");
    }
    session.rename(request.text(argument));
  }
}
