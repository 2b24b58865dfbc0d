package dev.ringway.proxy.redis.shard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.Node;
import dev.ringway.proxy.net.Handshake;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ReplyScanner;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.proxy.redis.resp.ReplyFramer;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.route.Gather;
import dev.ringway.redis.Greeting;
import dev.ringway.redis.Topology;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.ShardContext;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One connection to a node's primary, in one dialect. It follows the primary when that changes. */
@SuppressWarnings("FutureReturnValueIgnored")
final class RedisEndpoint implements ShardEndpoint {
  /** While replicas fail to confirm, writers get their error soon, and hold up nobody for long. */
  private static final Duration BRIEF_WAIT = Duration.ofMillis(100);

  private final View view;
  private final Node node;
  private final ShardContext context;
  private final Dialect dialect;

  /** That of the latest socket. */
  private @Nullable RedisHandshake handshake;

  /** The epoch in the name of the latest socket. */
  private long epoch;

  private @Nullable Voucher confirmations;
  private boolean unconfirmed;
  private boolean askingRole;

  RedisEndpoint(View view, Node node, Dialect dialect) {
    this.view = view;
    this.node = node;
    this.context = view.context(node);
    this.dialect = dialect;
  }

  @Override
  public String name() {
    return node.name();
  }

  @Override
  public String says(String problem) {
    return context.says(problem);
  }

  @Override
  public ReplyScanner newScanner() {
    return new ReplyFramer();
  }

  @Override
  public Handshake newHandshake() {
    epoch = context.knownEpoch().getAsLong();
    handshake = new RedisHandshake(context, () -> Topology.of(view.shard(node)), dialect, epoch);
    return handshake;
  }

  @Override
  public void advance(ShardConnection connection, long later, InFlight earlier) {
    if (!dialect.fenced() || later <= epoch) {
      return;
    }
    if (!connection.connected()) {
      // The marker that it read may be older than a fence which its new name would escape.
      connection.dialAgain();
      return;
    }
    epoch = later;
    long opening = connection.openings();
    ask(connection, new Greeting(context, later).name(), earlier)
        .thenAccept(
            reply -> {
              if (Resp.isError(reply)
                  && connection.connected()
                  && connection.openings() == opening) {
                // Better now than by the fence, with more commands in flight.
                connection.reconnect(says("refused CLIENT SETNAME"));
              }
            });
    connection.send(EpochNotice.of(later), Receiver.NOBODY, earlier);
  }

  @Override
  public boolean misdirected() {
    return handshake != null && handshake.outdated();
  }

  @Override
  public void broke() {
    located().ifPresent(found -> found.topology().doubt());
  }

  @Override
  public void replyBegins(ShardConnection connection, byte[] bytes, int from, int length) {
    if (bytes[from] == '-'
        && !askingRole
        && new String(bytes, from, Math.min(length, 256), ISO_8859_1).contains("READONLY")) {
      askingRole = true;
      connection.lane().defer(() -> checkRole(connection));
    }
  }

  @Override
  public Receiver confirming(ShardConnection connection, Receiver receiver) {
    RedisHandshake.Located found = Objects.requireNonNull(handshake).located();
    int wanted = found == null ? 0 : found.address().waitsFor();
    if (wanted == 0) {
      return receiver;
    }
    if (confirmations == null) {
      confirmations = new Voucher(connection, () -> waitCommand(connection));
    }
    return confirmations.guard(receiver, answer -> shortfall(answer, wanted));
  }

  private byte[] waitCommand(ShardConnection connection) {
    Duration limit =
        unconfirmed
            ? Collections.min(List.of(BRIEF_WAIT, connection.timeout()))
            : connection.timeout();
    return Resp.words(
        located().flatMap(found -> found.topology().waitCommand(limit)).orElseThrow());
  }

  private Optional<String> shortfall(byte[] answer, int wanted) {
    unconfirmed = Resp.isError(answer) || Resp.integerOf(answer) < wanted;
    if (!unconfirmed) {
      return Optional.empty();
    }
    String count = Resp.isError(answer) ? "an unknown number" : "only " + Resp.line(answer);
    return Optional.of(
        says(
            "ran the command, but %s of %d replicas confirmed it: a failover may undo it"
                .formatted(count, wanted)));
  }

  /** A script can make any error up, so the server is asked before all connections are given up. */
  private void checkRole(ShardConnection connection) {
    Topology topology = located().map(RedisHandshake.Located::topology).orElse(null);
    if (topology == null || !connection.connected()) {
      askingRole = false;
      return;
    }
    ask(connection, Greeting.ASK_ROLE, InFlight.UNCOUNTED)
        .thenAccept(
            role -> {
              if (Resp.isError(role) || Greeting.isPrimary(Resp.textOf(role))) {
                askingRole = false;
              } else {
                connection
                    .lane()
                    .offload(() -> leave(topology), (left, failure) -> askingRole = false);
              }
            });
  }

  /** A fixed pool may be meant to read a replica, so it leaves one only if the name has moved. */
  private boolean leave(Topology topology) {
    if (dialect.clustered()) {
      topology.demoted();
    } else {
      topology.doubt();
      RedisHandshake.primary(context, topology);
    }
    return true;
  }

  private Optional<RedisHandshake.Located> located() {
    return Optional.ofNullable(handshake).map(RedisHandshake::located);
  }

  private static CompletableFuture<byte[]> ask(
      ShardConnection connection, List<String> command, InFlight count) {
    Gather gather = new Gather(Resp::problem);
    connection.send(Resp.words(command), gather.part(), count);
    return gather.replies().thenApply(replies -> replies.get(0));
  }
}
