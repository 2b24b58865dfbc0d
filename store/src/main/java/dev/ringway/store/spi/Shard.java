package dev.ringway.store.spi;

import dev.ringway.store.Entry;
import dev.ringway.store.Replication;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The storage behind one node, as one member uses it. Thread-safe. A method that takes an epoch
 * throws {@link NotAppliedException} once {@link #fence} has shut that epoch out.
 */
public interface Shard extends AutoCloseable {
  /**
   * Where a listing goes on. Only the shard that made it knows what it means, unless it is an
   * {@link After}.
   */
  interface Cursor {}

  /** The cursor of a shard that lists in byte order: the last key looked at. */
  @SuppressWarnings("ArrayRecordComponent")
  record After(byte[] key) implements Cursor {}

  /** Part of a listing, with the cursor for the rest, which is null at the end. */
  record Page<T>(List<T> items, @Nullable Cursor next) {}

  /** Returns the keys' values, in order. */
  List<Optional<byte[]>> get(long epoch, List<byte[]> keys);

  /** Stores the entries, in order. */
  void put(long epoch, List<Entry> entries);

  /** Deletes keys, and returns how many had a value. */
  int delete(long epoch, List<byte[]> keys);

  /**
   * Lists live keys, starting from a null cursor. A key that is there throughout is listed, or the
   * listing fails.
   */
  Page<byte[]> keys(@Nullable Cursor cursor);

  /** Lists entries as {@link #keys} does, in pages that are bounded by bytes too. */
  Page<Entry> entries(long epoch, @Nullable Cursor cursor);

  /** Lists entries as {@link #entries} does, those with a {@link Entry#redisType} too. */
  default Page<Entry> export(long epoch, @Nullable Cursor cursor) {
    return entries(epoch, cursor);
  }

  /** Returns whether {@link #put} takes entries with a {@link Entry#redisType}. */
  default boolean holdsRedisTypes() {
    return false;
  }

  /** Returns whether listings are in byte order, with {@link After} as their cursor. */
  boolean ordered();

  /** Counts the live keys. */
  long count();

  /**
   * Moves those of the keys that are here to the target, and returns how many. Afterwards none is
   * here, and no copy that anyone began can still land there. Safe beside any other mover.
   */
  int handOver(long epoch, Shard target, List<byte[]> keys);

  /** Whether a shard can report the keys that change, which moving them by copying needs. */
  enum Tracking {
    /** This kind of shard cannot, and pulling suits it. */
    NONE,
    /** This kind can, but this server does not allow it. */
    FORBIDDEN,
    AVAILABLE
  }

  /** Finds out whether keys can be copied from here. */
  default Tracking tracking() {
    return Tracking.NONE;
  }

  /**
   * Starts an attempt to copy keys from here, in an epoch of its own.
   *
   * @param moving says which keys matter
   * @param changed told, from any thread, of each of those that changes
   */
  default CopySource copyFrom(long epoch, Predicate<byte[]> moving, Consumer<byte[]> changed) {
    throw new UnsupportedOperationException();
  }

  /** Starts an attempt to copy keys to here, in an epoch of its own. */
  default CopyTarget copyTo(long epoch) {
    throw new UnsupportedOperationException();
  }

  /**
   * Deletes copies that nobody sees, without stalling the shard over big ones. No failover brings
   * back what this or an earlier call has deleted.
   */
  default void drop(long epoch, List<byte[]> keys) {
    delete(epoch, keys);
  }

  /** Gives a new shard what applications have set up on a peer, and returns what it could not. */
  default List<String> setUpLike(Shard peer) {
    return List.of();
  }

  /** Uses the marker, and puts it back if it is missing, on a kind of shard that may evict it. */
  default void keepMarked(long epoch) {}

  /** Clears away what pulling may leave behind. */
  void settle(Map<String, Shard> peers);

  /** Returns the memory that each key takes, or zeros where memory is no concern. */
  default long[] sizes(List<byte[]> keys) {
    return new long[keys.size()];
  }

  /** Throws, naming the key, if one of these keys is too large for the target to take. */
  default void requireFit(Shard target, List<byte[]> keys) {}

  /** Tries the shard without changing it, and throws if it cannot serve as one. */
  Inspection inspect();

  /** Throws unless keys can be pulled to the target, which is of the same kind, and back. */
  default void probe(Shard target) {}

  /** Throws unless the shard answers, and is this node's. */
  void requireIntact();

  /** Throws if the shard refuses writes. */
  default void requireWritable() {}

  /** Returns the servers behind the shard, whatever their roles, unless it has none. */
  default Optional<Replication> replication() {
    return Optional.empty();
  }

  /** Returns whether a member of the first release can use this shard's address. */
  default boolean suitsOlderMembers() {
    return true;
  }

  /** Reads all stored data, and throws if it is damaged. */
  default void checkIntegrity() {}

  /** Sets the shard up and marks it as this node's, or throws if it is another's. Repeatable. */
  void claim(long epoch);

  /** Shuts out all earlier epochs: nothing sent under one lands afterwards, whoever sent it. */
  void fence(long epoch);

  /** Fences the shard and takes the mark off, unless it was claimed again since. Repeatable. */
  void release(long epoch);

  @Override
  void close();
}
