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
  private @Nullable RedisAddress address;

  RedisHandshake(ShardContext context, Dialect dialect) {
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
    List<List<String>> commands = new ArrayList<>(Objects.requireNonNull(address).login());
    commands.addAll(
        dialect.fenced()
            ? List.of(greeting.name(), Greeting.READ_MARKER)
            : List.of(List.of("PING")));
    return commands.stream().map(Resp::words).toList();
  }

  @Override
  public long lowestEpoch(List<byte[]> replies) {
    for (byte[] reply : replies) {
      if (Resp.isError(reply)) {
        throw context.failure(Objects.requireNonNull(address).refusal(Resp.line(reply)));
      }
    }
    return dialect.fenced() ? greeting.lowestEpoch(marker(replies.get(replies.size() - 1))) : 0;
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
