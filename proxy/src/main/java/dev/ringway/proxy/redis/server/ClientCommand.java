package dev.ringway.proxy.redis.server;

import dev.ringway.proxy.net.ClientConnection;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.pubsub.Topic;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** CLIENT, about the clients of this proxy. Each lane has one. */
public final class ClientCommand {
  private final Lane lane;
  private final ClientDirectory directory;

  public ClientCommand(Lane lane, ClientDirectory directory) {
    this.lane = lane;
    this.directory = directory;
  }

  public boolean run(ListedClient caller, Request request) {
    Session session = caller.session();
    String word = request.size(1) > 16 ? "" : request.text(1).toUpperCase(Locale.ROOT);
    requireArity(word, request.count());
    return switch (word) {
      case "SETNAME" -> {
        ConnectionCommands.rename(session, request, 2);
        yield session.answer(Resp.ok());
      }
      case "REPLY" -> {
        if (Stream.of("ON", "OFF", "SKIP").noneMatch(mode -> request.is(2, mode))) {
          throw Refusal.syntax();
        }
        session.answerAfter(request.is(2, "ON") ? 0 : request.is(2, "SKIP") ? 1 : -1);
        yield session.answer(Resp.ok());
      }
      case "SETINFO" -> session.answer(Resp.ok());
      case "GETNAME" ->
          session.answer(
              session.name().isEmpty() ? session.protocol().nil() : Resp.bulk(session.name()));
      case "ID" -> session.answer(Resp.integer(session.client().id()));
      case "INFO" -> session.answer(session.protocol().text(describe(caller)));
      case "LIST" -> session.answerLater(list(session, request));
      case "KILL" -> session.answerLater(kill(caller, request));
      case "UNBLOCK" -> session.answerLater(unblock(request));
      default -> throw Refusal.unsupported(request, 2);
    };
  }

  private static void requireArity(String word, int count) {
    boolean fits =
        switch (word) {
          case "GETNAME", "ID", "INFO" -> count == 2;
          case "SETNAME", "REPLY" -> count == 3;
          case "SETINFO" -> count == 4;
          case "KILL" -> count >= 3;
          case "UNBLOCK" -> count == 3 || count == 4;
          default -> true;
        };
    if (!fits) {
      throw Refusal.arity("client|" + word);
    }
  }

  private CompletableFuture<byte[]> list(Session session, Request request) {
    Predicate<ListedClient> chosen = client -> true;
    if (request.is(2, "ID") && request.count() > 3) {
      Set<Long> ids = new HashSet<>();
      IntStream.range(3, request.count()).forEach(at -> ids.add(number(request.text(at))));
      chosen = client -> ids.contains(client.session().client().id());
    } else if (request.is(2, "TYPE") && request.count() == 4) {
      chosen = filter("TYPE", request.text(3));
    } else if (request.count() > 2) {
      throw Refusal.syntax();
    }
    return directory
        .visit(lane, chosen, ClientCommand::describe)
        .thenApply(lines -> session.protocol().text(String.join("", lines)));
  }

  private CompletableFuture<byte[]> kill(ListedClient caller, Request request) {
    boolean oldForm = request.count() == 3;
    if (!oldForm && (request.count() % 2 != 0 || request.count() > 64)) {
      throw Refusal.syntax();
    }
    Predicate<ListedClient> chosen = oldForm ? filter("ADDR", request.text(2)) : client -> true;
    boolean skipCaller = !oldForm;
    for (int at = 2; at + 1 < request.count(); at += 2) {
      if (!request.is(at, "SKIPME")) {
        chosen =
            chosen.and(filter(request.text(at).toUpperCase(Locale.ROOT), request.text(at + 1)));
      } else if (request.is(at + 1, "YES") || request.is(at + 1, "NO")) {
        skipCaller = request.is(at + 1, "YES");
      } else {
        throw Refusal.syntax();
      }
    }
    return directory
        .visit(
            lane,
            skipCaller ? chosen.and(client -> !client.equals(caller)) : chosen,
            client -> {
              if (client.equals(caller)) {
                client.session().client().quit();
              } else {
                client.session().client().close();
              }
              return client;
            })
        .thenApply(
            killed -> {
              if (!oldForm) {
                return Resp.integer(killed.size());
              }
              return killed.isEmpty() ? Resp.error("ERR No such client") : Resp.ok();
            });
  }

  private CompletableFuture<byte[]> unblock(Request request) {
    boolean withError = request.is(3, "ERROR");
    if (request.count() == 4 && !withError && !request.is(3, "TIMEOUT")) {
      throw new Refusal("ERR CLIENT UNBLOCK reason should be TIMEOUT or ERROR");
    }
    return directory
        .visit(
            lane,
            filter("ID", request.text(2)),
            client ->
                client.unblock(
                    withError
                        ? Resp.error("UNBLOCKED client unblocked via CLIENT UNBLOCK")
                        : client.session().protocol().nilArray()))
        .thenApply(released -> Resp.integer(released.contains(true) ? 1 : 0));
  }

  private static Predicate<ListedClient> filter(String name, String value) {
    return switch (name) {
      case "ID" -> {
        long id = number(value);
        yield client -> client.session().client().id() == id;
      }
      case "MAXAGE" -> {
        long seconds = number(value);
        yield client -> client.session().client().age().toSeconds() >= seconds;
      }
      case "ADDR" -> client -> shown(client.session().client().remoteAddress()).equals(value);
      case "LADDR" -> client -> shown(client.session().client().localAddress()).equals(value);
      case "USER" -> client -> value.equals("default");
      case "TYPE" -> {
        if (!value.matches("(?i)normal|pubsub|master|replica|slave")) {
          throw new Refusal("ERR Unknown client type");
        }
        yield client -> value.equalsIgnoreCase(subscribes(client) ? "pubsub" : "normal");
      }
      default -> throw Refusal.syntax();
    };
  }

  private static long number(String text) {
    if (!text.matches("\\d{1,18}")) {
      throw new Refusal("ERR value is not an integer or out of range");
    }
    return Long.parseLong(text);
  }

  private static boolean subscribes(ListedClient client) {
    return Stream.of(Topic.Kind.values()).anyMatch(kind -> client.subscriptions(kind) > 0);
  }

  private static String describe(ListedClient client) {
    Session session = client.session();
    ClientConnection connection = session.client();
    String flags =
        (subscribes(client) ? "P" : "")
            + (client.queued() >= 0 ? "x" : "")
            + (client.blocked() ? "b" : "");
    return String.join(
            " ",
            "id=" + connection.id(),
            "addr=" + shown(connection.remoteAddress()),
            "laddr=" + shown(connection.localAddress()),
            "name=" + session.name(),
            "age=" + connection.age().toSeconds(),
            "idle=" + connection.idle().toSeconds(),
            "flags=" + (flags.isEmpty() ? "N" : flags),
            "db=0",
            "sub=" + client.subscriptions(Topic.Kind.CHANNEL),
            "psub=" + client.subscriptions(Topic.Kind.PATTERN),
            "ssub=" + client.subscriptions(Topic.Kind.SHARD_CHANNEL),
            "multi=" + client.queued(),
            // Client libraries insist on these, although the proxy keeps one count for all buffers.
            "qbuf=0 qbuf-free=0 argv-mem=0 multi-mem=0 obl=0 oll=0 omem=0",
            "tot-mem=" + connection.heldBytes(),
            "cmd=" + client.lastCommand().toLowerCase(Locale.ROOT),
            "user=default",
            "resp=" + (session.protocol() == Protocol.RESP2 ? 2 : 3))
        + "\n";
  }

  private static String shown(@Nullable SocketAddress address) {
    if (address instanceof InetSocketAddress inet) {
      String host = inet.getAddress().getHostAddress();
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + inet.getPort();
    }
    return Objects.toString(address, "").replaceAll("\\s", "_") + ":0";
  }
}
