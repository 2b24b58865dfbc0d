package dev.ringway.redis;

import dev.ringway.store.Entry;
import dev.ringway.store.Replication;
import dev.ringway.store.spi.CopySource;
import dev.ringway.store.spi.CopyTarget;
import dev.ringway.store.spi.Inspection;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.Shard.Cursor;
import dev.ringway.store.spi.Shard.Page;
import dev.ringway.store.spi.ShardContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/** A shard on a stock Redis: each value plainly under its own key, beside one marker key. */
final class RedisShard implements Shard {
  /** Bounds the replies that a server must buffer for one pipeline. */
  static final int PIPELINE = 1000;

  final Server server;
  private final ShardContext context;
  private final Replicas replicas;
  private final ReplicaReader replicaReader;

  RedisShard(ShardContext context) {
    this.context = context;
    this.server = new Server(context);
    this.replicas = new Replicas(server);
    this.replicaReader = new ReplicaReader(context, replicas);
  }

  Topology topology() {
    return new Topology(server, replicas);
  }

  @Override
  public List<Optional<byte[]>> get(long epoch, List<byte[]> keys) {
    keys.forEach(RedisShard::requireUserKey);
    List<Optional<byte[]>> values = new ArrayList<>(keys.size());
    List<@Nullable Object> found = replicaReader.get(epoch, keys);
    for (Object value : found != null ? found : server.read(epoch, link -> get(link, keys))) {
      values.add(Optional.ofNullable((byte[]) value));
    }
    return values;
  }

  @Override
  public void put(long epoch, List<Entry> entries) {
    entries.forEach(entry -> requireUserKey(entry.key()));
    if (entries.stream().anyMatch(entry -> entry.redisType().isPresent())) {
      KeyImport keys = new KeyImport(server, entries);
      server.run(epoch, keys::write);
    } else {
      new Writes<>(server, entries, RedisShard::set, false).perform(epoch);
    }
  }

  @Override
  public int delete(long epoch, List<byte[]> keys) {
    keys.forEach(RedisShard::requireUserKey);
    List<@Nullable Object> counts =
        new Writes<>(server, keys, (link, key) -> link.send("DEL", key), true).perform(epoch);
    return (int) counts.stream().filter(count -> Objects.equals(count, 1L)).count();
  }

  @Override
  public Page<byte[]> keys(@Nullable Cursor cursor) {
    return server.read(link -> Listing.keys(server, link, cursor));
  }

  @Override
  public Page<Entry> entries(long epoch, @Nullable Cursor cursor) {
    return server.read(epoch, link -> Listing.entries(server, link, cursor));
  }

  @Override
  public Page<Entry> export(long epoch, @Nullable Cursor cursor) {
    return server.read(epoch, link -> Listing.export(server, link, cursor));
  }

  @Override
  public boolean holdsRedisTypes() {
    return true;
  }

  @Override
  public boolean ordered() {
    return false;
  }

  @Override
  public long count() {
    return server.read(link -> link.number("DBSIZE") - link.number("EXISTS", Reserved.MARKER));
  }

  @Override
  public int handOver(long epoch, Shard target, List<byte[]> keys) {
    keys.forEach(RedisShard::requireUserKey);
    ((RedisShard) target).replicaReader.pulling(epoch);
    return new KeyPuller(server, serverOf(target), epoch).pull(keys);
  }

  @Override
  public Tracking tracking() {
    return Tracker.allowed(server) ? Tracking.AVAILABLE : Tracking.FORBIDDEN;
  }

  @Override
  public CopySource copyFrom(long epoch, Predicate<byte[]> moving, Consumer<byte[]> changed) {
    return new RedisCopySource(server, epoch, moving, changed);
  }

  @Override
  public CopyTarget copyTo(long epoch) {
    return new RedisCopyTarget(server, epoch);
  }

  @Override
  public void drop(long epoch, List<byte[]> keys) {
    server.run(
        epoch,
        link -> {
          if (!keys.isEmpty()) {
            link.send("UNLINK", keys);
          }
          Confirmations.awaitAll(server, link);
          return true;
        });
  }

  @Override
  public List<String> setUpLike(Shard peer) {
    return ServerSetup.copy(serverOf(peer), server);
  }

  @Override
  public void keepMarked(long epoch) {
    server.read(
        epoch,
        link -> {
          Marking.keep(link, server);
          return true;
        });
  }

  @Override
  public void settle(Map<String, Shard> peers) {
    Map<String, Server> servers = new HashMap<>();
    peers.forEach((name, peer) -> servers.put(name, serverOf(peer)));
    KeyPuller.settle(server, servers);
  }

  @Override
  public long[] sizes(List<byte[]> keys) {
    return server
        .read(link -> pipeline(link, keys, key -> link.send("MEMORY", "USAGE", key)))
        .stream()
        .mapToLong(size -> size instanceof Long bytes ? bytes : 0)
        .toArray();
  }

  @Override
  public Inspection inspect() {
    return server.read(link -> ServerCheck.inspect(server, link));
  }

  @Override
  public void probe(Shard target) {
    ServerCheck.probe(server, serverOf(target));
  }

  @Override
  public void requireIntact() {
    server.read(Marking::read).ifPresent(context::requireOwn);
  }

  @Override
  public void requireWritable() {
    ReplicationInfo info =
        server.read(
            link -> {
              // A user who may only read can still ask for the status.
              if (link.attempt("SET", Reserved.PROBE, "", "XX") instanceof JedisDataException e
                  && !String.valueOf(e.getMessage()).startsWith("NOPERM")) {
                throw e;
              }
              return ReplicationInfo.of(link);
            });
    if (info.onlineFollowers() < server.address.waitsFor()) {
      throw context.failure(
          "acknowledges no write: its address waits for %d replicas, and it has %d"
              .formatted(server.address.waitsFor(), info.onlineFollowers()));
    }
  }

  @Override
  public Optional<Replication> replication() {
    return Optional.of(server.replication());
  }

  @Override
  public boolean suitsOlderMembers() {
    return server.address.knownToOlderMembers();
  }

  @Override
  public void claim(long epoch) {
    if (!server.once(link -> Marking.claim(link, context, epoch))) {
      requireIntact();
    }
  }

  @Override
  public void fence(long epoch) {
    if (!server.read(link -> Marking.fence(link, context, epoch, ""))) {
      requireIntact();
    }
  }

  @Override
  public void release(long epoch) {
    server.read(
        link ->
            Marking.fence(link, context, epoch, "")
                && Objects.equals(
                    Script.RELEASE.run(link, List.of(), context.cluster(), epoch), 1L));
  }

  @Override
  public void close() {
    replicas.close();
    server.close();
  }

  private static List<@Nullable Object> get(Link link, List<byte[]> keys) {
    return pipeline(link, keys, key -> link.send("GET", key));
  }

  static void set(Link link, Entry entry) {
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
