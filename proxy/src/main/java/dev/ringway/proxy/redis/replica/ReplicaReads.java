package dev.ringway.proxy.redis.replica;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Handling;
import dev.ringway.proxy.redis.command.KeyRule;
import dev.ringway.proxy.redis.keyspace.SplitCommands;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.session.ShardCalls.Call;
import dev.ringway.proxy.redis.shard.RedisHandshake;
import dev.ringway.proxy.redis.shard.Voucher;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Router;
import dev.ringway.proxy.route.Routes;
import dev.ringway.redis.Endpoint;
import dev.ringway.redis.Greeting;
import dev.ringway.redis.Topology;
import dev.ringway.store.ReadFrom;
import dev.ringway.store.spi.ShardContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/**
 * Sends reads to replicas that are fit for them. A reply counts once the replica's marker, read
 * after it, shows that no key has left it since. After any doubt the primary is read instead. Each
 * lane has one.
 */
public final class ReplicaReads {
  private static final long KEEP_NANOS = Duration.ofSeconds(30).toNanos();
  private static final byte[] READ_MARKER = Resp.words(Greeting.READ_MARKER);

  /** A cursor means something on one server only, and TOUCH is meant for the primary's eviction. */
  private static final Set<String> PRIMARY_ONLY = Set.of("HSCAN", "SSCAN", "ZSCAN", "TOUCH");

  private record Place(Node node, Endpoint server, Protocol protocol) {}

  private record Reader(int owner, Protocol protocol) {}

  private static final class Replica {
    private final ShardContext context;
    private final ShardConnection connection;
    private final Voucher voucher;
    private long wantedAt;

    Replica(ShardContext context, ShardConnection connection) {
      this.context = context;
      this.connection = connection;
      this.voucher = new Voucher(connection, () -> READ_MARKER);
    }
  }

  private final Map<Place, Replica> replicas = new HashMap<>();

  /** Who is fit, as asked since the last tick and in the present view. */
  private final Map<Reader, List<Replica>> fit = new HashMap<>();

  public ReplicaReads(Router router) {
    router.whenFollowing((routes, earlier) -> fit.clear());
    router.lane().everyTick(this::tick);
  }

  /** Returns whether a command may be answered by a replica. */
  public static boolean suits(Command command) {
    return !command.writes()
        && command.rule() != KeyRule.SUBCOMMAND
        && !PRIMARY_ONLY.contains(command.name())
        && switch (command.handling()) {
          case FORWARD, COMBINE, MGET, SUM -> true;
          default -> false;
        };
  }

  /** Takes a request that {@link #suits}, or returns false if only primaries would be read. */
  public boolean take(Session session, Routes routes, Command command, Request request) {
    List<Key> keys = RequestKeys.of(routes, command, request);
    if (keys.isEmpty() || keys.stream().anyMatch(key -> key.source() != null)) {
      return false;
    }
    boolean divisible = command.handling() == Handling.MGET || command.handling() == Handling.SUM;
    SplitCommands.Division division;
    if (routes.groups().together(keys)) {
      division = new SplitCommands.Division(List.of(request.copy()), replies -> replies.get(0));
    } else if (divisible) {
      division = SplitCommands.byNode(command, request, keys);
    } else {
      return false;
    }
    List<List<Key>> own =
        division.parts().stream().map(part -> RequestKeys.of(routes, command, part)).toList();
    List<Optional<Replica>> chosen =
        own.stream().map(part -> choose(session, routes, part.get(0))).toList();
    if (chosen.stream().allMatch(Optional::isEmpty)) {
      return false;
    }
    session.used(routes, keys);
    List<CompletableFuture<byte[]>> replies = new ArrayList<>();
    for (int i = 0; i < chosen.size(); i++) {
      replies.add(read(session, routes, chosen.get(i), division.parts().get(i), own.get(i)));
    }
    return session.answerInTurn(
        CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new))
            .thenApply(
                all ->
                    division
                        .merge()
                        .apply(replies.stream().map(CompletableFuture::join).toList())));
  }

  private static CompletableFuture<byte[]> read(
      Session session, Routes routes, Optional<Replica> chosen, Request request, List<Key> keys) {
    Supplier<CompletableFuture<byte[]>> fromPrimary =
        () ->
            session
                .calls()
                .run(
                    List.of(
                        new Call(
                            keys.stream().map(Key::bytes).toList(),
                            false,
                            List.of(request.bytes()))),
                    () -> true)
                .thenApply(replies -> replies.get(0));
    if (chosen.isEmpty()) {
      return fromPrimary.get();
    }
    Replica replica = chosen.get();
    long epoch = routes.epoch();
    Gather gather = new Gather(session.client(), Resp::problem);
    replica.connection.send(
        request.bytes(),
        replica.voucher.guard(gather.part(), marker -> doubt(replica.context, marker, epoch)),
        InFlight.UNCOUNTED);
    return gather
        .replies()
        .thenCompose(
            replies ->
                Resp.isError(replies.get(0)) ? fromPrimary.get() : completedFuture(replies.get(0)));
  }

  private static Optional<String> doubt(ShardContext context, byte[] reply, long epoch) {
    return RedisHandshake.marker(reply)
            .filter(marker -> context.owns(marker) && marker.epoch() <= epoch)
            .isPresent()
        ? Optional.empty()
        : Optional.of("the replica may have dropped the key");
  }

  private Optional<Replica> choose(Session session, Routes routes, Key key) {
    List<Replica> candidates =
        fit.computeIfAbsent(
            new Reader(key.owner(), session.protocol()),
            reader -> fitFor(routes, routes.ownerOf(key), reader.protocol()));
    int choices = candidates.size() + (session.readFrom() == ReadFrom.ANY ? 1 : 0);
    // At random, since taking turns could keep in step with the order of a client's keys.
    int first = choices == 0 ? 0 : ThreadLocalRandom.current().nextInt(choices);
    for (int i = 0; first < candidates.size() && i < candidates.size(); i++) {
      Replica replica = candidates.get((first + i) % candidates.size());
      if (replica.connection.accepts(routes.epoch())) {
        return Optional.of(replica);
      }
    }
    return Optional.empty();
  }

  private List<Replica> fitFor(Routes routes, Node node, Protocol protocol) {
    List<Replica> found = new ArrayList<>();
    for (Endpoint server : Topology.of(routes.view().shard(node)).replicasFor(routes.epoch())) {
      ShardContext context = routes.view().context(node);
      Place place = new Place(context.node(), server, protocol);
      Replica replica = replicas.get(place);
      if (replica == null || replica.connection.retired()) {
        replica =
            new Replica(context, routes.open(node, new ReplicaEndpoint(context, server, protocol)));
        replicas.put(place, replica);
      }
      replica.wantedAt = System.nanoTime();
      found.add(replica);
    }
    return found;
  }

  private void tick(long now) {
    fit.clear();
    replicas.values().stream()
        .filter(replica -> now - replica.wantedAt > KEEP_NANOS)
        .forEach(replica -> replica.connection.retire());
    replicas.values().removeIf(replica -> replica.connection.retired());
  }
}
