package dev.ringway.redis;

import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * All that writes a server's marker.
 *
 * <p>Its epoch never goes back. A marker that exists is only raised. A missing one is written only
 * over a connection that has its name, and has heard since from the registry that its epoch is the
 * latest. So every later fence finds that connection, and ends it before raising the marker. That
 * is also why a server that has left needs no tombstone.
 */
final class Marking {
  private static final Logger LOG = LoggerFactory.getLogger(Marking.class);

  private Marking() {}

  static Optional<Marker> read(Link link) {
    return Greeting.marker(Link.texts(link.call(Greeting.READ_MARKER)));
  }

  /** Names a new connection, and throws if its epoch has been fenced out. */
  static void greet(Link link, Server server, String user) {
    link.send(new Greeting(server.context, link.epoch()).name(user));
    // Tells proxies which of this server's keyspace events come before the epoch, and which after.
    link.send("PUBLISH", Reserved.EPOCH_CHANNEL, link.epoch());
    submit(link, server, true);
  }

  /**
   * Throws if the connection's epoch has been fenced out or its server demoted, and marks the
   * server anew if need be.
   */
  static void keep(Link link, Server server) {
    submit(link, server, false);
  }

  /** Does so behind any queued commands. The last of a greeting may be refused. */
  private static void submit(Link link, Server server, boolean fresh) {
    ShardContext context = server.context;
    Greeting greeting = new Greeting(context, link.epoch());
    link.send(Greeting.READ_MARKER);
    link.send(greeting.askWitness());
    link.send(Greeting.ASK_ROLE);
    List<@Nullable Object> replies = link.replies();
    Object role = replies.remove(replies.size() - 1);
    Object answer = replies.remove(replies.size() - 1);
    Object fields = replies.remove(replies.size() - 1);
    replies.subList(0, replies.size() - (fresh ? 1 : 0)).forEach(Marking::requireNoError);
    requireNoError(role);
    ReplicationInfo info = new ReplicationInfo(Info.parse(role));
    server.requirePrimary(info);
    requireNoError(fields);
    Optional<Marker> marker = Greeting.marker(Link.texts(fields));
    List<Long> witness =
        answer instanceof List<?> numbers
            ? numbers.stream().map(Long.class::cast).toList()
            : List.of();
    Greeting.Verdict verdict = greeting.judge(marker, witness, info.promoted() && fresh);
    if (verdict.lowestEpoch() > link.epoch()) {
      throw context.outdated(verdict.lowestEpoch(), link.epoch());
    }
    if (verdict.markAnew()) {
      // Nothing depends on this, so a server that refuses writes can still be read.
      sendMarks(link, context, link.epoch());
      link.replies();
      if (marker.isEmpty() && !witness.isEmpty() && !Witness.isAttentive(witness)) {
        LOG.warn(context.says("had lost its marker, and so perhaps its keys: was it restarted?"));
      }
    }
  }

  /** Marks a server as this node's, and returns false if it is another's. */
  static boolean claim(Link link, ShardContext context, long epoch) {
    link.call(new Greeting(context, epoch).name());
    long latest = context.registryEpoch().getAsLong();
    if (latest > epoch) {
      throw context.outdated(latest, epoch);
    }
    sendMarks(link, context, epoch);
    return isOwn(link.replies().get(0));
  }

  /**
   * Shuts earlier epochs out, and returns false if the server is another node's. The first round of
   * kills ends whoever could still write an old marker, and the second whoever has read one.
   *
   * @param spared the name of connections to leave open
   */
  static boolean fence(Link link, ShardContext context, long epoch, String spared) {
    String prefix = Greeting.prefix(context);
    List<String> doomed =
        ClientList.ofEarlierEpochs(link.call(ClientList.LIST), prefix, epoch, spared);
    doomed.forEach(id -> ClientList.kill(link, id));
    sendRaise(link, context, epoch, false);
    Witness.ofFence(context, epoch).forEach(script -> link.send("SCRIPT", "LOAD", script));
    link.send(ClientList.LIST);
    List<@Nullable Object> replies = link.replies();
    Object clients = replies.get(replies.size() - 1);
    replies.subList(0, doomed.size()).forEach(Marking::requireNoError);
    requireNoError(clients);
    ClientList.ofEarlierEpochs(clients, prefix, epoch, spared)
        .forEach(id -> ClientList.kill(link, id));
    link.results();
    return isOwn(replies.get(doomed.size()));
  }

  private static void sendMarks(Link link, ShardContext context, long epoch) {
    sendRaise(link, context, epoch, true);
    Witness.ofFence(context, epoch).forEach(script -> link.send("SCRIPT", "LOAD", script));
    link.send("SCRIPT", "LOAD", Witness.attention(context));
  }

  private static void sendRaise(Link link, ShardContext context, long epoch, boolean create) {
    Script.RAISE.send(
        link, List.of(), Marker.FORMAT, context.cluster(), context.node().name(), epoch, create);
  }

  private static boolean isOwn(@Nullable Object raised) {
    requireNoError(raised);
    return Objects.equals(raised, 1L);
  }

  private static void requireNoError(@Nullable Object reply) {
    if (reply instanceof JedisDataException e) {
      throw e;
    }
  }
}
