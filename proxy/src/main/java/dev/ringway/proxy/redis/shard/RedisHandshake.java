package dev.ringway.proxy.redis.shard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.proxy.net.Handshake;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.redis.Greeting;
import dev.ringway.redis.RedisAddress;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Logs in, and submits to the fence as {@link Greeting} says. */
final class RedisHandshake implements Handshake {
  private final ShardContext context;
  private final Dialect dialect;
  private final Greeting greeting;
  private final long epoch;
  private @Nullable RedisAddress address;

  /** How many commands must succeed. A server may refuse those after them. */
  private int required;

  RedisHandshake(ShardContext context, Dialect dialect, long epoch) {
    this.epoch = epoch;
    this.context = context;
    this.dialect = dialect;
    this.greeting = new Greeting(context);
  }

  @Override
  public Target locate() {
    RedisAddress redis = new RedisAddress(context.node());
    address = redis;
    return new Target(redis.resolve(), redis.host(), redis.port(), redis.tls(), redis.timeout());
  }

  @Override
  public List<byte[]> commands() {
    List<List<String>> words = new ArrayList<>(Objects.requireNonNull(address).login());
    if (dialect.speaksResp3()) {
      words.add(List.of("HELLO", "3"));
    }
    words.addAll(
        dialect.fenced()
            ? List.of(name(context, epoch), Greeting.READ_MARKER)
            : List.of(List.of("PING")));
    required = words.size();
    List<byte[]> commands = new ArrayList<>(words.stream().map(Resp::words).toList());
    if (dialect.fenced()) {
      commands.add(EpochNotice.of(epoch));
    }
    return commands;
  }

  @Override
  public long lowestEpoch(List<byte[]> replies) {
    Optional<byte[]> error = Resp.firstError(replies.subList(0, required));
    if (error.isPresent()) {
      throw context.failure(Objects.requireNonNull(address).refusal(Resp.line(error.get())));
    }
    return dialect.fenced() ? greeting.lowestEpoch(marker(replies.get(required - 1))) : 0;
  }

  static List<String> name(ShardContext context, long epoch) {
    String name = new Greeting(context).name().get(2);
    return List.of("CLIENT", "SETNAME", name.substring(0, name.lastIndexOf(':') + 1) + epoch);
  }

  private static Optional<Marker> marker(byte[] reply) {
    List<@Nullable String> fields = new ArrayList<>();
    for (byte[] element : Resp.elementsOf(reply)) {
      byte[] field = Resp.contentOf(element);
      fields.add(field == null ? null : new String(field, UTF_8));
    }
    return Greeting.marker(fields);
  }
}
