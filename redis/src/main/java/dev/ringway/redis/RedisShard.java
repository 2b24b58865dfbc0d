package dev.ringway.redis;

import dev.ringway.store.Entry;
import dev.ringway.store.spi.Inspection;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.ShardContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A shard on a stock Redis: each value plainly under its own key, beside one marker key. */
final class RedisShard implements Shard {
  /** Bounds the replies that a server must buffer for one pipeline. */
  private static final int PIPELINE = 1000;

  final Server server;
  private final ShardContext context;

  RedisShard(ShardContext context) {
    this.context = context;
    this.server = new Server(context);
  }

  @Override
  public List<Optional<byte[]>> get(long epoch, List<byte[]> keys) {
    keys.forEach(RedisShard::requireUserKey);
    List<Optional<byte[]>> values = new ArrayList<>(keys.size());
    for (Object value :
        server.read(epoch, link -> pipeline(link, keys, key -> link.send("GET", key)))) {
      values.add(Optional.ofNullable((byte[]) value));
    }
    return values;
  }

  @Override
  public void put(long epoch, List<Entry> entries) {
    entries.forEach(entry -> requireUserKey(entry.key()));
    server.run(epoch, link -> pipeline(link, entries, entry -> set(link, entry)));
  }

  @Override
  public int delete(long epoch, List<byte[]> keys) {
    keys.forEach(RedisShard::requireUserKey);
    List<@Nullable Object> counts =
        server.run(epoch, link -> pipeline(link, keys, key -> link.send("DEL", key)));
    return (int) counts.stream().filter(count -> Objects.equals(count, 1L)).count();
  }

  @Override
  public Page<byte[]> keys(@Nullable Cursor cursor) {
    return server.run(link -> Listing.keys(link, cursor));
  }

  @Override
  public Page<Entry> entries(long epoch, @Nullable Cursor cursor) {
    return server.read(epoch, link -> Listing.entries(server, link, cursor));
  }

  @Override
  public boolean ordered() {
    return false;
  }

  @Override
  public long count() {
    return server.run(link -> link.number("DBSIZE") - link.number("EXISTS", Reserved.MARKER));
  }

  @Override
  public int handOver(long epoch, Shard target, List<byte[]> keys) {
    keys.forEach(RedisShard::requireUserKey);
    return new KeyMover(server, serverOf(target), epoch).pull(keys);
  }

  @Override
  public int send(long epoch, Shard target, List<byte[]> keys) {

    return new KeyMover(server, serverOf(target), epoch).send(keys);
  }

  @Override
  public void settle(Map<String, Shard> peers) {
    Map<String, Server> servers = new HashMap<>();
    peers.forEach((name, peer) -> servers.put(name, serverOf(peer)));
    KeyMover.settle(server, servers);
  }

  @Override
  public long[] sizes(List<byte[]> keys) {
    return server
        .run(link -> pipeline(link, keys, key -> link.send("MEMORY", "USAGE", key)))
        .stream()
        .mapToLong(size -> size instanceof Long bytes ? bytes : 0)
        .toArray();
  }

  @Override
  public Inspection inspect() {
    return server.run(link -> Fitness.inspect(server, link));
  }

  @Override
  public void probe(Shard target) {
    Fitness.probe(server, serverOf(target));
  }

  @Override
  public void requireIntact() {
    server.run(RedisShard::marker).ifPresent(context::requireOwn);
  }

  @Override
  public void claim(long epoch) {
    if (!server.run(link -> raise(link, epoch))) {
      requireIntact();
    }
  }

  @Override
  public void fence(long epoch) {
    if (!server.run(link -> fence(link, epoch))) {
      requireIntact();
    }
  }

  @Override
  public void release(long epoch) {
    server.run(
        link ->
            fence(link, epoch)
                && Objects.equals(
                    Script.RELEASE.run(link, List.of(), context.cluster(), epoch), 1L));
  }

  @Override
  public void close() {
    server.close();
  }

  /** Returns false, having done nothing, if the server is another node's. */
  private boolean fence(Link link, long epoch) {
    boolean own = raise(link, epoch);
    if (own) {
      Clients.killMembers(link, Greeting.prefix(context), epoch, Set.of());
      // CLIENT KILL spares its caller, so this connection has to submit by itself.
      link.fencedEpoch = Math.max(link.fencedEpoch, epoch);
    }
    return own;
  }

  private boolean raise(Link link, long epoch) {
    Object raised =
        Script.RAISE.run(
            link, List.of(), Marker.FORMAT, context.cluster(), context.node().name(), epoch);
    return Objects.equals(raised, 1L);
  }

  private static Optional<Marker> marker(Link link) {
    return Greeting.marker(Link.texts(link.call(Greeting.READ_MARKER)));
  }

  private static void set(Link link, Entry entry) {
    Optional<Instant> expiry = entry.expiresAt();
    if (expiry.isPresent()) {
      link.send(
          "SET", entry.key(), entry.value(), "PXAT", Math.max(1, expiry.get().toEpochMilli()));
    } else {
      link.send("SET", entry.key(), entry.value());
    }
  }

  private static <T> List<@Nullable Object> pipeline(Link link, List<T> items, Consumer<T> send) {
    List<@Nullable Object> results = new ArrayList<>(items.size());
    for (int from = 0; from < items.size(); from += PIPELINE) {
      items.subList(from, Math.min(items.size(), from + PIPELINE)).forEach(send);
      results.addAll(link.results());
    }
    return results;
  }

  private static Server serverOf(Shard shard) {
    return ((RedisShard) shard).server;
  }

  private static void requireUserKey(byte[] key) {
    if (Reserved.is(key)) {
      throw new IllegalArgumentException(
          "the key " + Reserved.MARKER + " is reserved on Redis shards");
    }
  }
}
