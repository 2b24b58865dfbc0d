package dev.ringway.proxy.redis.keyspace;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Routes;
import dev.ringway.redis.Reserved;
import dev.ringway.store.member.NodeListing;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The commands on all keys at once. */
public final class KeyspaceCommands {
  private static final List<byte[]> COUNT =
      List.of(Resp.words("DBSIZE"), Resp.words("EXISTS", Reserved.MARKER));
  private static final int DRAWS = 4;
  private static final int MAX_ROUNDS = 32;

  /** One script, so that no connection ever finds the shard without its fence. */
  private static final String FLUSH =
      """
      local names = {'format', 'cluster', 'node', 'epoch'}
      local marker = redis.call('HMGET', KEYS[1], unpack(names))
      redis.call('FLUSHDB', unpack(ARGV))
      for i, name in ipairs(names) do
        if marker[i] then redis.call('HSET', KEYS[1], name, marker[i]) end
      end
      return redis.status_reply('OK')
      """;

  /** The replies of some visits, all made in one epoch. */
  private record Round(long epoch, List<NodeListing> visits, List<byte[]> replies) {}

  private KeyspaceCommands() {}

  public static boolean size(Session session, Routes routes) {
    return session.broadcast(
        routes,
        routes.holders(session.dialect()),
        COUNT,
        replies ->
            Resp.integer(
                IntStream.range(0, replies.size() / 2)
                    .mapToLong(i -> count(replies, 2 * i))
                    .sum()));
  }

  /** Runs FLUSHDB, and FLUSHALL as the same: a server's other databases are not the cluster's. */
  public static boolean flush(Session session, Routes routes, Command command, Request request) {
    if (!session.settings().allowAdmin()) {
      throw Refusal.needsAdmin(command.name());
    }
    if (request.count() > 2
        || (request.count() == 2 && !request.is(1, "SYNC") && !request.is(1, "ASYNC"))) {
      throw Refusal.syntax();
    }
    if (routes.view().state().moving()) {
      throw new Refusal("TRYAGAIN keys that are being pulled would survive a flush");
    }
    List<String> words = new ArrayList<>(List.of("EVAL", FLUSH, "1", Reserved.MARKER));
    words.addAll(request.count() == 2 ? List.of(request.text(1)) : List.of());
    List<ShardConnection> all = routes.holders(session.dialect());
    return session.admitsAll(routes, all)
        && session.answer(
            session.gatherWrite(routes, all, Resp.words(words)), replies -> Resp.ok());
  }

  public static boolean keys(Session session, Request request) {
    return session.answerLater(keys(session, List.of(request.copy().bytes())));
  }

  public static boolean randomKey(Session session) {
    return session.answerLater(randomKey(session, MAX_ROUNDS));
  }

  /** Keys that are being pulled are looked for on their old owners first, as a scan does. */
  private static CompletableFuture<byte[]> keys(Session session, List<byte[]> command) {
    return visit(session, visit -> visit.earlier() == null, command)
        .thenCompose(
            first ->
                visit(session, visit -> visit.earlier() != null, command)
                    .thenCompose(
                        second ->
                            first.epoch() == second.epoch()
                                ? completedFuture(found(List.of(first, second)))
                                : keys(session, command)));
  }

  private static byte[] found(List<Round> rounds) {
    List<byte[]> keys = new ArrayList<>();
    for (Round round : rounds) {
      for (int i = 0; i < round.visits().size(); i++) {
        keys.addAll(
            ScanCommand.visible(round.visits().get(i), Resp.elementsOf(round.replies().get(i))));
      }
    }
    if (rounds.get(1).visits().isEmpty()) {
      return Resp.array(keys);
    }
    return Resp.array(
        keys.stream().map(ByteBuffer::wrap).distinct().map(ByteBuffer::array).toList());
  }

  /** Draws from every node, and chooses among them by their sizes. */
  private static CompletableFuture<byte[]> randomKey(Session session, int roundsLeft) {
    List<byte[]> commands = new ArrayList<>(COUNT);
    commands.addAll(Collections.nCopies(DRAWS, Resp.words("RANDOMKEY")));
    return visit(session, visit -> true, commands)
        .thenCompose(
            round -> {
              byte[] chosen = session.protocol().nil();
              long candidates = 0;
              long all = 0;
              for (int i = 0; i < round.visits().size(); i++) {
                int at = i * commands.size();
                long size = count(round.replies(), at);
                List<byte[]> drawn =
                    ScanCommand.visible(
                        round.visits().get(i),
                        round.replies().subList(at + COUNT.size(), at + commands.size()));
                all += size;
                if (size > 0 && !drawn.isEmpty()) {
                  candidates += size;
                  chosen =
                      ThreadLocalRandom.current().nextLong(candidates) < size
                          ? drawn.get(0)
                          : chosen;
                }
              }
              return candidates == 0 && all > 0 && roundsLeft > 0
                  ? randomKey(session, roundsLeft - 1)
                  : completedFuture(chosen);
            });
  }

  private static CompletableFuture<Round> visit(
      Session session, Predicate<NodeListing> chosen, List<byte[]> commands) {
    return session
        .admission()
        .persist(
            ticket -> {
              Routes routes = session.routes();
              List<NodeListing> visits =
                  NodeListing.all(routes.view().state()).stream().filter(chosen).toList();
              List<ShardConnection> connections =
                  visits.stream().map(visit -> routes.to(visit.node(), session.dialect())).toList();
              if (!session.admission().admitsAll(ticket, routes, connections)) {
                return null;
              }
              return session
                  .gather(routes, connections, commands)
                  .replies()
                  .thenApply(
                      replies -> new Round(routes.epoch(), visits, Refusal.unlessFine(replies)));
            });
  }

  private static long count(List<byte[]> replies, int at) {
    return Resp.integerOf(replies.get(at)) - Resp.integerOf(replies.get(at + 1));
  }
}
