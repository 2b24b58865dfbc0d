package dev.ringway.proxy.redis.session;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.net.ClientConnection;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.Reply;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.route.Admission;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import dev.ringway.proxy.route.Ticket;
import dev.ringway.proxy.route.Unroutable;
import dev.ringway.store.ReadFrom;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client, as its commands see it.
 *
 * <p>A method that deals with a request returns true if the request has been taken, and false if
 * the client is parked and the request will be offered again. It refuses a request by throwing.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Session {
  private static final Logger LOG = LoggerFactory.getLogger(Session.class);

  private final ClientConnection client;
  private final Router router;
  private final RedisSettings settings;
  private final Ticket ticket;
  private Dialect dialect;
  private ReadFrom readFrom;
  private boolean loggedIn;
  private String name = "";

  /** How many more requests go unanswered, or a negative number for all. */
  private int unanswered;

  public Session(ClientConnection client, Router router, RedisSettings settings) {
    this.client = client;
    this.router = router;
    this.settings = settings;
    this.ticket = new Ticket(client);
    this.dialect = new Dialect(Dialect.Use.RESP2, settings.clustered());
    this.readFrom = settings.readFrom();
    this.loggedIn = settings.password() == null;
  }

  public ClientConnection client() {
    return client;
  }

  public RedisSettings settings() {
    return settings;
  }

  public Meters meters() {
    return router.lane().meters();
  }

  /** Returns the latest routes. Earlier ones must not be used to send after this call. */
  public Routes routes() {
    return router.routes();
  }

  /** Returns the kind of the shared connections that carry this client's commands. */
  public Dialect dialect() {
    return dialect;
  }

  public Protocol protocol() {
    return dialect.use() == Dialect.Use.RESP2 ? Protocol.RESP2 : Protocol.RESP3;
  }

  /** Changes the protocol, and so the connections. The client must have {@link #settled}. */
  public void speak(Protocol protocol) {
    dialect = dialect.with(protocol == Protocol.RESP2 ? Dialect.Use.RESP2 : Dialect.Use.RESP3);
  }

  /**
   * Returns whether all earlier requests have been answered, or else parks the client until then. A
   * request that will take another connection than they did could otherwise overtake them.
   */
  public boolean settled() {
    return client.settled();
  }

  public ReadFrom readFrom() {
    return readFrom;
  }

  /** Has the client's reads go to replicas where they can, or to primaries only. */
  public void allowReplicas(boolean allowed) {
    ReadFrom usual = settings.readFrom() == ReadFrom.ANY ? ReadFrom.ANY : ReadFrom.PREFER_REPLICA;
    readFrom = allowed && settings.clustered() ? usual : ReadFrom.PRIMARY;
  }

  public boolean loggedIn() {
    return loggedIn;
  }

  public void logIn() {
    loggedIn = true;
  }

  /** Goes back to how a new client starts. The client must have {@link #settled}. */
  public void reset() {
    speak(Protocol.RESP2);
    loggedIn = settings.password() == null;
    name = "";
    readFrom = settings.readFrom();
    answerAfter(0);
  }

  /**
   * Leaves the offered request unanswered, and this many after it; or answers again, given 0. A
   * negative number stands for all.
   */
  public void answerAfter(int requests) {
    unanswered = requests > 0 && unanswered < 0 ? unanswered : requests;
    client.outbox().mute(requests != 0);
  }

  /** Notes that a request is being offered for the first time. */
  public void beginRequest() {
    ticket.clear();
    client.outbox().mute(unanswered != 0);
    if (unanswered > 0) {
      unanswered--;
    }
  }

  public Admission admission() {
    return router.admission();
  }

  /** Returns the way to run the steps of a request that has been taken. */
  public ShardCalls calls() {
    return new ShardCalls(this, router.admission());
  }

  /** Returns the name that the client gave itself, which may be empty. */
  public String name() {
    return name;
  }

  public void rename(String name) {
    this.name = name;
  }

  /** Returns whether the offered request may be sent now, or else parks the client. */
  public boolean admits(
      Routes routes, List<Key> keys, boolean writes, Collection<ShardConnection> connections) {
    boolean admitted = router.admission().admits(ticket, routes, keys, writes, connections);
    if (admitted) {
      used(routes, keys);
    }
    return admitted;
  }

  /** The same for a request that concerns every key. */
  public boolean admitsAll(Routes routes, Collection<ShardConnection> connections) {
    return router.admission().admitsAll(ticket, routes, connections);
  }

  /** Parks the client until something is done, and returns whether it was done already. */
  public boolean awaits(CompletableFuture<?> work) {
    if (work.isDone()) {
      return true;
    }
    client.suspend();
    work.whenComplete((result, failure) -> client.resume());
    return false;
  }

  /** Returns the connection to the node that all keys share, or to any if there are none. */
  public ShardConnection sharedNode(Routes routes, List<Key> keys) {
    if (!Key.shareNode(keys)) {
      throw Refusal.crossNode();
    }
    return keys.isEmpty() ? routes.anyOwner(dialect) : routes.owner(keys.get(0).owner(), dialect);
  }

  /** Counts a command that needs its keys on one node, if only chance has put them there. */
  public void countChance(Routes routes, String command, List<Key> keys) {
    if (settings.clustered()
        && !routes.groups().together(keys)
        && meters().countFirst(Meter.CHANCE_COMMANDS)) {
      LOG.warn(
          "{} from client {} worked only because its keys happen to share a node, and may fail after"
              + " the next change: give them one hash tag, or use --together. Further cases are only"
              + " counted.",
          command,
          client.id());
    }
  }

  /** Sends an admitted request as it is, and its reply on to the client. */
  public boolean forward(
      Routes routes, ShardConnection connection, Command command, Request request) {
    Receiver reply = client.outbox().expect();
    connection.send(
        request.bytes(),
        request.start(),
        request.length(),
        command.writes() ? connection.confirming(reply) : reply,
        routes);
    return true;
  }

  /** Notes the use of a key, so that the hot ones are known. */
  public void used(Routes routes, byte[] bytes, int offset, int length, int owner) {
    router.sampler().offer(routes.view().owners(), bytes, offset, length, owner);
  }

  public void used(Routes routes, List<Key> keys) {
    keys.forEach(key -> used(routes, key.buffer(), key.offset(), key.length(), key.owner()));
  }

  /** Answers the offered request. */
  public boolean answer(byte[] reply) {
    client.outbox().add(reply);
    return true;
  }

  /** Answers with what is made of several replies, unless one is an error. Later requests go on. */
  public boolean answer(Gather gather, Function<List<byte[]>, byte[]> merge) {
    return answerInTurn(
        gather.replies().thenApply(all -> Resp.firstError(all).orElseGet(() -> merge.apply(all))));
  }

  /** Answers when the reply is known. Later requests go on, so all that matters has been sent. */
  public boolean answerInTurn(CompletableFuture<byte[]> reply) {
    Reply place = client.outbox().expect();
    reply.whenComplete(
        (known, failure) -> place.complete(failure == null ? known : error(failure)));
    return true;
  }

  /**
   * Answers when the reply is known, and takes no further request until then. An empty reply sends
   * nothing.
   */
  public boolean answerLater(CompletableFuture<byte[]> reply) {
    client.suspend();
    reply.whenComplete(
        (known, failure) -> {
          if (failure != null || known.length > 0) {
            answer(failure == null ? known : error(failure));
          }
          client.resume();
        });
    return true;
  }

  /** Sends commands to each of these shards, and answers with what is made of the replies. */
  public boolean broadcast(
      Routes routes,
      List<ShardConnection> connections,
      List<byte[]> commands,
      Function<List<byte[]>, byte[]> merge) {
    return admits(routes, List.of(), false, connections)
        && answer(gather(routes, connections, commands), merge);
  }

  /** Sends a request to any one shard, and answers with what is made of the reply. */
  public boolean askAny(Routes routes, Request request, UnaryOperator<byte[]> edit) {
    return broadcast(
        routes,
        List.of(routes.anyOwner(dialect)),
        List.of(request.copy().bytes()),
        replies -> edit.apply(replies.get(0)));
  }

  /** Sends an admitted write to each of these shards. */
  public Gather gatherWrite(Routes routes, List<ShardConnection> connections, byte[] command) {
    Gather gather = new Gather(client);
    connections.forEach(to -> to.send(command, to.confirming(gather.part()), routes));
    return gather;
  }

  /** Sends admitted commands to each of these shards. The replies are by shard, then command. */
  public Gather gather(Routes routes, List<ShardConnection> connections, List<byte[]> commands) {
    Gather gather = new Gather(client);
    connections.forEach(to -> commands.forEach(command -> to.send(command, gather.part(), routes)));
    return gather;
  }

  /** Returns the reply that tells of a refusal. Any other failure also ends the connection. */
  public byte[] error(Throwable thrown) {
    Throwable failure = ShardCalls.unwrap(thrown);
    meters().add(Meter.ERRORS, 1);
    if (failure instanceof Unroutable unroutable) {
      String problem = String.valueOf(failure.getMessage());
      // A server's own word that it is busy keeps its code.
      String code =
          unroutable.heldTooLong() ? "TRYAGAIN " : problem.startsWith("BUSY ") ? "" : "ERR ";
      return Resp.error(code + problem);
    }
    if (!(failure instanceof Refusal)) {
      client.abort(failure);
    }
    return Resp.error(String.valueOf(failure.getMessage()));
  }
}
