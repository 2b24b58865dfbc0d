package dev.ringway.store.sql;

import dev.ringway.store.Entry;
import dev.ringway.store.Replication;
import dev.ringway.store.Store;
import dev.ringway.store.spi.Inspection;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.ShardContext;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A shard with its keys in the table {@code ringway_data}, and its marker in {@link Claims}. */
public final class SqlShard implements Shard {
  private static final int KEYS_PER_PAGE = 5000;
  private static final int ENTRIES_PER_PAGE = 1000;
  private static final int PAGE_BYTES = 4 << 20;
  private static final long PURGE_INTERVAL_NANOS = 1_000_000_000;

  final Database database;
  private final ShardContext context;
  private final Claims claims;
  private volatile long nextPurge = System.nanoTime();

  public SqlShard(ShardContext context) {
    this.context = context;
    this.database = new Database(context);
    this.claims = new Claims(database);
  }

  @Override
  public List<Optional<byte[]>> get(long epoch, List<byte[]> keys) {
    return database.run(
        session -> {
          Map<ByteBuffer, byte[]> found = new HashMap<>();
          for (List<byte[]> chunk : Rows.chunks(keys)) {
            new Rows(session)
                .find(chunk)
                .forEach(e -> found.put(ByteBuffer.wrap(e.key()), e.value()));
          }
          session.admit(epoch);
          return keys.stream()
              .map(key -> Optional.ofNullable(found.get(ByteBuffer.wrap(key))))
              .toList();
        });
  }

  @Override
  public void put(long epoch, List<Entry> entries) {
    database.run(
        session ->
            session.write(
                epoch,
                () -> {
                  Rows rows = new Rows(session);
                  rows.put(entries);
                  return purge(rows, Rows.CHUNK + entries.size());
                }));
  }

  /** Writes clear expired rows away, faster than they can add them, so no thread has to. */
  private int purge(Rows rows, int limit) throws SQLException {
    long now = System.nanoTime();
    int purged = 0;
    if (now - nextPurge >= 0) {
      nextPurge = now + PURGE_INTERVAL_NANOS;
      purged = rows.purge(limit);
      if (purged == limit) {
        nextPurge = now;
      }
    }
    return purged;
  }

  @Override
  public int delete(long epoch, List<byte[]> keys) {
    return database.run(
        session ->
            session.write(
                epoch,
                () -> {
                  int deleted = 0;
                  for (List<byte[]> chunk : Rows.chunks(keys)) {
                    deleted += new Rows(session).delete(chunk);
                  }
                  return deleted;
                }));
  }

  @Override
  public Page<byte[]> keys(@Nullable Cursor cursor) {
    List<byte[]> keys =
        database.run(session -> new Listing(session, (After) cursor, KEYS_PER_PAGE).keys());
    return new Page<>(
        keys, keys.size() < KEYS_PER_PAGE ? null : new After(keys.get(keys.size() - 1)));
  }

  @Override
  public Page<Entry> entries(long epoch, @Nullable Cursor cursor) {
    return database.run(
        session -> {
          Rows rows = new Rows(session);
          List<Rows.Listed> listed = new Listing(session, (After) cursor, ENTRIES_PER_PAGE).rows();
          List<Entry> entries = new ArrayList<>();
          int taken = 0;
          for (long bytes = 0; taken < listed.size() && bytes < PAGE_BYTES; taken++) {
            Optional<Entry> entry = rows.complete(listed.get(taken));
            entry.ifPresent(entries::add);
            bytes += entry.map(e -> e.value().length).orElse(0);
          }
          session.admit(epoch);
          boolean last = taken == listed.size() && taken < ENTRIES_PER_PAGE;
          return new Page<>(entries, last ? null : new After(listed.get(taken - 1).entry().key()));
        });
  }

  @Override
  public boolean ordered() {
    return true;
  }

  @Override
  public long count() {
    return database.run(
        session -> {
          session.allowLongQuery();
          return new Rows(session).count();
        });
  }

  @Override
  public int handOver(long epoch, Shard target, List<byte[]> keys) {
    Database other = ((SqlShard) target).database;
    // Borrowed in one order everywhere, so that opposite moves cannot exhaust each other's pools.
    boolean sourceFirst = context.node().name().compareTo(other.context.node().name()) < 0;
    return (sourceFirst ? database : other)
        .run(
            first ->
                (sourceFirst ? other : database)
                    .run(
                        second ->
                            sourceFirst
                                ? move(first, second, epoch, keys)
                                : move(second, first, epoch, keys)));
  }

  private static int move(Session source, Session target, long epoch, List<byte[]> keys) {
    try {
      int moved = 0;
      for (List<byte[]> chunk : Rows.chunks(keys)) {
        moved += new RowMover(source, target, epoch).move(chunk);
      }
      return moved;
    } catch (SQLException e) {
      throw source.database.context.refusal(
          "cannot move keys to node '%s': %s"
              .formatted(target.database.context.node().name(), Database.reason(e)),
          e);
    }
  }

  /** A sweep passes over expired rows, and they must not linger on a node that lost their keys. */
  @Override
  public void settle(Map<String, Shard> peers) {
    long epoch = context.registryEpoch().getAsLong();
    for (int purged = KEYS_PER_PAGE; purged == KEYS_PER_PAGE; ) {
      purged =
          database.run(
              session -> session.write(epoch, () -> new Rows(session).purge(KEYS_PER_PAGE)));
    }
  }

  @Override
  public void requireFit(Shard target, List<byte[]> keys) {
    Database other = ((SqlShard) target).database;
    // A new node's file is not there yet, and a file has no limit.
    long limit =
        other.dialect.storage().isEmpty() ? Long.MAX_VALUE : other.run(other.dialect::largestValue);
    if (limit < Store.MAX_VALUE_BYTES) {
      for (List<byte[]> chunk : Rows.chunks(keys)) {
        List<Rows.Sized> large =
            database.run(session -> new Rows(session).longerThan(limit, chunk));
        if (!large.isEmpty()) {
          throw other.tooLarge(large.get(0).key(), large.get(0).bytes(), limit);
        }
      }
    }
  }

  @Override
  public Inspection inspect() {
    boolean exists = claims.exists();
    Optional<Marker> marker = exists ? database.run(SqlShard::tryWriting) : Optional.empty();
    return new Inspection(
        "SQL", database.dialect.identity(database), marker, exists, Long.MAX_VALUE);
  }

  /** Returns the marker, or fails if this user may not write. */
  private static Optional<Marker> tryWriting(Session session) throws SQLException {
    return session.transaction(
        false,
        marker -> {
          session.update("UPDATE ringway_shard SET id = id WHERE 1 = 0", List.of());
          return marker;
        });
  }

  @Override
  public void requireIntact() {
    get(Long.MAX_VALUE, List.of());
  }

  /** A change that would wait in vain for a replica is better refused before it holds any key. */
  @Override
  public void probe(Shard target) {
    for (Database side : List.of(database, ((SqlShard) target).database)) {
      if (side.hosts().isPresent()) {
        side.run(
            session -> {
              Standbys.await(session);
              return true;
            });
      }
    }
  }

  /** Asks without writing, so that a user who may only read can still see the status. */
  @Override
  public void requireWritable() {
    database.run(
        session -> {
          session.admit(Long.MAX_VALUE);
          Standbys.requireNoRival(session);
          return true;
        });
  }

  @Override
  public Optional<Replication> replication() {
    Optional<Hosts> hosts = database.hosts();
    try {
      return hosts.isPresent() ? Optional.of(hosts.get().describe()) : Optional.empty();
    } catch (SQLException e) {
      throw database.failure(e);
    }
  }

  @Override
  public void checkIntegrity() {
    List<String> damage = database.run(database.dialect::damage);
    if (!damage.isEmpty()) {
      throw context.failure("is damaged: " + damage.get(0).replace('\n', ' '));
    }
  }

  @Override
  public void claim(long epoch) {
    claims.claim(epoch);
  }

  @Override
  public void fence(long epoch) {
    claims.fence(epoch);
  }

  @Override
  public void release(long epoch) {
    claims.release(epoch);
  }

  @Override
  public void close() {
    database.close();
  }
}
