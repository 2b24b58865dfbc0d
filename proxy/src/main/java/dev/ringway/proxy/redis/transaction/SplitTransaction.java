package dev.ringway.proxy.redis.transaction;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Handling;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.keyspace.SplitCommands;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import dev.ringway.proxy.route.Ticket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A transaction over several nodes, run as one on each.
 *
 * <p>A failed watch must leave every node untouched. So first all watched nodes but one are
 * checked, then that one runs its commands under its watch, and only then do the others run theirs.
 */
final class SplitTransaction {
  /** What runs on one node, whatever the placement: a command, or one key's share of it. */
  private static final class Piece {
    private final Queued queued;
    private byte @Nullable [] result;

    Piece(Queued queued) {
      this.queued = queued;
    }
  }

  private record Whole(List<Piece> pieces, Function<List<byte[]>, byte[]> merge) {}

  private final Session session;
  private final ScriptCommands scripts;
  private final Watch watch;
  private final List<Whole> commands = new ArrayList<>();
  private final List<Piece> pieces = new ArrayList<>();
  private boolean anyRan;

  /** Refuses a command that has keys on several nodes and cannot be divided. */
  SplitTransaction(
      Session session, ScriptCommands scripts, Watch watch, Routes routes, List<Queued> queue) {
    this.session = session;
    this.scripts = scripts;
    this.watch = watch;
    for (Queued queued : queue) {
      Whole whole = divide(routes, queued);
      commands.add(whole);
      pieces.addAll(whole.pieces());
    }
  }

  CompletableFuture<byte[]> run() {
    List<Watch.Post> posts = watch.posts();
    Routes routes = session.routes();
    Optional<Watch.Post> last = posts.stream().filter(p -> !on(routes, p).isEmpty()).findFirst();
    CompletableFuture<Boolean> unchanged = completedFuture(true);
    for (Watch.Post post : posts) {
      if (!last.equals(Optional.of(post))) {
        unchanged =
            unchanged.thenCompose(fine -> fine ? watched(post, false) : completedFuture(false));
      }
    }
    return unchanged
        .thenCompose(
            fine -> fine && last.isPresent() ? watched(last.get(), true) : completedFuture(fine))
        .thenCompose(fine -> fine ? rest() : completedFuture(session.protocol().nilArray()));
  }

  private Whole divide(Routes routes, Queued queued) {
    Command command = queued.command();
    List<Key> keys = queued.keys(routes);
    if (Set.of(Handling.MGET, Handling.MSET, Handling.SUM).contains(command.handling())
        && !routes.groups().together(keys)) {
      SplitCommands.Division division = SplitCommands.byKey(command, queued.request());
      return new Whole(
          division.parts().stream().map(part -> new Piece(new Queued(command, part))).toList(),
          division.merge());
    }
    session.sharedNode(routes, keys);
    session.countChance(routes, command.name(), keys);
    return new Whole(List.of(new Piece(queued)), results -> results.get(0));
  }

  private List<Piece> on(Routes routes, Watch.Post post) {
    return pieces.stream()
        .filter(
            piece -> {
              List<Key> keys = piece.queued.keys(routes);
              return !keys.isEmpty()
                  && Key.shareNode(keys)
                  && routes.ownerOf(keys.get(0)).equals(post.node());
            })
        .toList();
  }

  /** Ends a watch with a transaction, empty or of its node's commands, and tells whether it ran. */
  private CompletableFuture<Boolean> watched(Watch.Post post, boolean withCommands) {
    return session
        .admission()
        .persist(
            ticket -> {
              Routes routes = session.routes();
              if (!watch.intact() || !watch.posts().contains(post)) {
                return completedFuture(false);
              }
              List<Piece> own = withCommands ? on(routes, post) : List.of();
              List<Key> keys = new ArrayList<>(post.keys().stream().map(routes::key).toList());
              own.forEach(piece -> keys.addAll(piece.queued.keys(routes)));
              if (!session
                  .admission()
                  .admits(ticket, routes, keys, writes(own), List.of(post.connection()))) {
                return null;
              }
              Gather gather = new Gather(session.client());
              send(own, routes, post.connection(), gather);
              return gather
                  .replies()
                  .thenApply(
                      replies -> {
                        byte[] reply = Refusal.unlessFine(replies).get(0);
                        if (!Resp.isNil(reply)) {
                          note(own, reply);
                        }
                        return !Resp.isNil(reply);
                      });
            });
  }

  /**
   * Runs what is left. Once a part has run, a failure of another is told in its commands' places.
   */
  private CompletableFuture<byte[]> rest() {
    List<Piece> left = pieces.stream().filter(piece -> piece.result == null).toList();
    return session
        .admission()
        .persist(ticket -> sendAll(ticket, left))
        .handle(
            (sent, failure) -> {
              if (failure != null) {
                note(left, session.error(failure));
              }
              List<byte[]> results = commands.stream().map(SplitTransaction::resultOf).toList();
              return anyRan || results.isEmpty() ? Resp.array(results) : results.get(0);
            });
  }

  private @Nullable CompletableFuture<Void> sendAll(Ticket ticket, List<Piece> left) {
    Routes routes = session.routes();
    List<Key> all = new ArrayList<>();
    left.forEach(piece -> all.addAll(piece.queued.keys(routes)));
    Map<ShardConnection, List<Piece>> parts = new LinkedHashMap<>();
    List<Key> latest = all.subList(0, Math.min(1, all.size()));
    for (Piece piece : left) {
      // A command without keys, such as PUBLISH, stays behind the one before it.
      List<Key> keys = piece.queued.keys(routes);
      latest = keys.isEmpty() ? latest : keys;
      parts.computeIfAbsent(session.sharedNode(routes, latest), to -> new ArrayList<>()).add(piece);
    }
    if (!session.admission().admits(ticket, routes, all, writes(left), parts.keySet())) {
      return null;
    }
    Gather gather = new Gather(session.client());
    parts.forEach((connection, own) -> send(own, routes, connection, gather));
    return gather
        .replies()
        .thenAccept(
            replies -> {
              Iterator<byte[]> next = replies.iterator();
              parts.values().forEach(own -> note(own, next.next()));
            });
  }

  private void send(List<Piece> own, Routes routes, ShardConnection to, Gather gather) {
    List<Queued> queue = own.stream().map(piece -> piece.queued).toList();
    Queued.send(queue, session, scripts, routes, to, gather.part());
  }

  private void note(List<Piece> own, byte[] reply) {
    boolean ran = !Resp.isError(reply);
    List<byte[]> results = ran ? Resp.elementsOf(reply) : Collections.nCopies(own.size(), reply);
    for (int i = 0; i < own.size(); i++) {
      own.get(i).result = results.get(i);
      anyRan |= ran;
    }
  }

  private static boolean writes(List<Piece> own) {
    return own.stream().anyMatch(piece -> piece.queued.command().writes());
  }

  private static byte[] resultOf(Whole whole) {
    return whole
        .merge()
        .apply(whole.pieces().stream().map(piece -> Objects.requireNonNull(piece.result)).toList());
  }
}
