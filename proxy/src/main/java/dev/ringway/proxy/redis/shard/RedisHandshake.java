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
    this.greeting = new Greeting(context, epoch);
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
    if (dialect.use() == Dialect.Use.RESCUE) {
      words.add(List.of("PING"));
      return words.stream().map(Resp::words).toList();
    }
    if (dialect.speaksResp3()) {
      words.add(List.of("HELLO", "3"));
    }
    if (dialect.fenced()) {
      words.addAll(List.of(greeting.name(), Greeting.READ_MARKER));
    } else {
      words.add(dialect.clustered() ? Greeting.nameUnfenced(context) : List.of("PING"));
    }
    required = words.size();
    List<byte[]> commands = new ArrayList<>(words.stream().map(Resp::words).toList());
    if (dialect.fenced()) {
      commands.addAll(List.of(Resp.words(greeting.askWitness()), EpochNotice.of(epoch)));
    }
    return commands;
  }

  @Override
  public Optional<String> problem(int command, byte[] reply) {
    return command < required && Resp.isError(reply)
        ? Optional.of(Objects.requireNonNull(address).refusal(Resp.line(reply)))
        : Optional.empty();
  }

  @Override
  public long lowestEpoch(List<byte[]> replies) {
    if (!dialect.fenced()) {
      return 0;
    }
    List<Long> witness =
        Resp.elementsOf(replies.get(required)).stream().map(Resp::integerOf).toList();
    return greeting.lowestEpoch(marker(replies.get(required - 1)), witness);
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
