package dev.ringway.proxy.redis.shard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.proxy.net.Handshake;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.redis.Endpoint;
import dev.ringway.redis.Greeting;
import dev.ringway.redis.RedisAddress;
import dev.ringway.redis.Topology;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds a node's primary, logs in, and submits to the fence as {@link Greeting} says. */
public final class RedisHandshake implements Handshake {
  /** A primary has been found, and stays the right one while the topology has this generation. */
  record Located(RedisAddress address, Topology topology, long generation) {}

  private final ShardContext context;
  private final Supplier<Topology> topology;
  private final Dialect dialect;
  private final Greeting greeting;
  private final long epoch;
  private volatile @Nullable Located located;

  /** How many commands must succeed. A server may refuse those after them. */
  private int required;

  RedisHandshake(ShardContext context, Supplier<Topology> topology, Dialect dialect, long epoch) {
    this.context = context;
    this.topology = topology;
    this.dialect = dialect;
    this.greeting = new Greeting(context, epoch);
    this.epoch = epoch;
  }

  /** Returns the marker in a reply to {@link Greeting#READ_MARKER}, if there is one. */
  public static Optional<Marker> marker(byte[] reply) {
    List<@Nullable String> fields = new ArrayList<>();
    for (byte[] element : Resp.elementsOf(reply)) {
      byte[] field = Resp.contentOf(element);
      fields.add(field == null ? null : new String(field, UTF_8));
    }
    return fields.isEmpty() ? Optional.empty() : Greeting.marker(fields);
  }

  static Endpoint primary(ShardContext context, Topology topology) {
    try {
      return topology.primary();
    } catch (IOException e) {
      topology.doubt();
      throw context.failure("is unreachable: " + e.getMessage());
    }
  }

  @Override
  public Target locate() {
    RedisAddress address = new RedisAddress(context.node());
    Topology servers = topology.get();
    long generation = servers.generation();
    Endpoint primary = primary(context, servers);
    if (servers.generation() != generation) {
      generation = servers.generation();
      primary = primary(context, servers);
    }
    located = new Located(address, servers, generation);
    return new Target(
        primary.address(), primary.host(), primary.port(), address.tls(), address.timeout());
  }

  @Override
  public List<byte[]> commands() {
    List<List<String>> words = new ArrayList<>(Objects.requireNonNull(located).address().login());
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
      commands.addAll(
          List.of(
              Resp.words(greeting.askWitness()),
              Resp.words(Greeting.ASK_ROLE),
              EpochNotice.of(epoch)));
    }
    return commands;
  }

  @Override
  public Optional<String> problem(int command, byte[] reply) {
    return command < required && Resp.isError(reply)
        ? Optional.of(Objects.requireNonNull(located).address().refusal(Resp.line(reply)))
        : Optional.empty();
  }

  @Override
  public long lowestEpoch(List<byte[]> replies) {
    if (!dialect.fenced()) {
      return 0;
    }
    byte[] answer = replies.get(required + 1);
    String role = Resp.isError(answer) ? "" : Resp.textOf(answer);
    if (!role.isEmpty() && !Greeting.isPrimary(role)) {
      Objects.requireNonNull(located).topology().demoted();
      throw context.failure("is a replica: its address must lead to a primary");
    }
    List<Long> witness =
        Resp.elementsOf(replies.get(required)).stream().map(Resp::integerOf).toList();
    return greeting.lowestEpoch(marker(replies.get(required - 1)), witness, role);
  }

  @Nullable Located located() {
    return located;
  }

  boolean outdated() {
    Located found = located;
    return found != null && found.topology().generation() != found.generation();
  }
}
