package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.net.ClientConnection;
import dev.ringway.proxy.net.Conversation;
import dev.ringway.proxy.net.MalformedException;
import dev.ringway.proxy.net.Reply;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import dev.ringway.proxy.route.Ticket;
import dev.ringway.proxy.route.Unroutable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/**
 * Sends one client's requests to their servers. A method that deals with a request returns true if
 * it has been taken, and false if the client is parked and will offer it again.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class MemcachedConversation implements Conversation {
  private static final byte[] NO_OP = "mn\r\n".getBytes(ISO_8859_1);
  private static final byte[] NO_OP_DONE = "MN\r\n".getBytes(ISO_8859_1);

  private final ClientConnection client;
  private final MemcachedService service;
  private final Router router;
  private final ServerConnections servers;
  private final Meters meters;
  private final Ticket ticket;
  private final RequestFramer framer;

  MemcachedConversation(
      ClientConnection client, MemcachedService service, Router router, ServerConnections servers) {
    this.service = service;
    this.client = client;
    this.router = router;
    this.servers = servers;
    this.meters = router.lane().meters();
    this.ticket = new Ticket(client);
    this.framer = new RequestFramer(router.lane().maxValueBytes());
  }

  @Override
  public int take(byte[] bytes, int start, int end) {
    int at = start;
    int commands = 0;
    try {
      while (at < end && client.ready() && framer.frame(bytes, at, end)) {
        Request request = framer.request();
        // Errors too: a client that asked for no reply would take one for its next request's.
        client.outbox().mute(request.noreply());
        boolean taken = dispatch(request);
        client.outbox().mute(false);
        if (taken) {
          service.count(request.verb());
          ticket.clear();
          commands++;
          at += framer.advance();
        }
      }
    } catch (MalformedException e) {
      meters.add(Meter.CLIENT_FAILURES, 1);
      client.outbox().add(line("CLIENT_ERROR " + e.getMessage()));
      client.quit();
    }
    meters.add(Meter.COMMANDS, commands);
    return at;
  }

  @Override
  public boolean loggedIn() {
    return true;
  }

  @Override
  public byte[] error(String problem) {
    return line("SERVER_ERROR " + problem);
  }

  @Override
  public void inputEnded() {}

  @Override
  public void closed() {}

  private boolean dispatch(Request request) {
    if (HotKeyStats.isAskedFor(request)) {
      return tellHotKeys(request);
    }
    Verb verb = request.verb();
    String refusal = verb.refusal(request);
    if (refusal != null) {
      return refuse(refusal);
    }
    Routes routes = service.routes();
    try {
      return switch (verb.family()) {
        case RETRIEVAL -> retrieve(routes, request);
        case META -> meta(routes, request);
        case KEYLESS -> keyless(routes, verb);
        default -> forward(routes, key(routes, request, 1), request);
      };
    } catch (Unroutable e) {
      return refuse("SERVER_ERROR " + e.getMessage());
    }
  }

  private boolean tellHotKeys(Request request) {
    String refusal = HotKeyStats.refusal(request, client.remoteAddress());
    if (refusal != null) {
      return refuse(refusal);
    }
    client.outbox().add(HotKeyStats.answer(request, meters.hotKeys()));
    return true;
  }

  private boolean keyless(Routes routes, Verb verb) {
    if (verb == Verb.QUIT) {
      client.quit();
    } else if (verb == Verb.MN) {
      client.outbox().add(NO_OP_DONE);
    } else {
      ShardConnection any = routes.anyOwner(servers);
      if (!admits(routes, any)) {
        return false;
      }
      any.send(line("version"), client.outbox().expect(), routes);
    }
    return true;
  }

  private boolean retrieve(Routes routes, Request request) {
    int first = request.verb().firstKey();
    if (request.count() == first + 1 && request.lineLength() <= Verb.MAX_SERVER_LINE) {
      return forward(routes, key(routes, request, first), request);
    }
    SplitRetrieval split = new SplitRetrieval(request, routes, servers);
    if (!admits(routes, split.connections())) {
      return false;
    }
    split.keys().forEach(key -> used(routes, key));
    Gather gather = new Gather(client);
    meters.add(Meter.FRAGMENTS, split.send(gather, routes));
    return answer(gather, split::merge);
  }

  private boolean meta(Routes routes, Request request) {
    Key key;
    if (request.hasFlag('b')) {
      try {
        key = routes.key(Base64.getDecoder().decode(request.text(1)));
      } catch (IllegalArgumentException e) {
        return refuse("CLIENT_ERROR error decoding key");
      }
    } else {
      key = key(routes, request, 1);
    }
    ShardConnection connection = routes.owner(key.owner(), servers);
    if (!admits(routes, connection)) {
      return false;
    }
    if (!servers.speaksMeta(connection)) {
      return refuse(
          "SERVER_ERROR " + connection.says("must be memcached 1.6.10 or later for meta commands"));
    }
    if (!request.hasFlag('q')) {
      return forward(routes, key, request);
    }
    used(routes, key);
    ByteBuffer bracketed = ByteBuffer.allocate(request.length() + 2 * NO_OP.length);
    bracketed.put(NO_OP).put(request.bytes(), request.start(), request.length()).put(NO_OP);
    Gather gather = new Gather(client);
    connection.send(bracketed.array(), gather.part(), routes);
    return answer(gather, replies -> withoutBrackets(replies.get(0)));
  }

  private boolean forward(Routes routes, Key key, Request request) {
    ShardConnection connection = routes.owner(key.owner(), servers);
    if (!admits(routes, connection)) {
      return false;
    }
    used(routes, key);
    if (request.noreply()) {
      request.askForReply();
    }
    connection.send(
        request.bytes(), request.start(), request.length(), client.outbox().expect(), routes);
    return true;
  }

  private static Key key(Routes routes, Request request, int word) {
    return routes.key(request.bytes(), request.offset(word), request.size(word));
  }

  private void used(Routes routes, Key key) {
    router
        .sampler()
        .offer(routes.view().owners(), key.buffer(), key.offset(), key.length(), key.owner());
  }

  private boolean admits(Routes routes, ShardConnection connection) {
    return connection.accepts(routes.epoch()) || admits(routes, List.of(connection));
  }

  private boolean admits(Routes routes, Collection<ShardConnection> connections) {
    return router.admission().admits(ticket, routes, List.of(), false, connections);
  }

  private boolean answer(Gather gather, Function<List<byte[]>, byte[]> merge) {
    Reply place = client.outbox().expect();
    gather
        .replies()
        .thenApply(merge)
        .whenComplete(
            (reply, failure) -> {
              if (failure == null) {
                place.complete(reply);
              } else {
                client.abort(failure);
              }
            });
    return true;
  }

  private boolean refuse(String refusal) {
    meters.add(Meter.ERRORS, 1);
    client.outbox().add(line(refusal));
    return true;
  }

  /** A failure comes without them. */
  private static byte[] withoutBrackets(byte[] reply) {
    return Words.startsWith(reply, 0, reply.length, NO_OP_DONE)
        ? Arrays.copyOfRange(reply, NO_OP_DONE.length, reply.length - NO_OP_DONE.length)
        : reply;
  }

  private static byte[] line(String text) {
    return (text.replace('\r', ' ').replace('\n', ' ') + "\r\n").getBytes(UTF_8);
  }
}
