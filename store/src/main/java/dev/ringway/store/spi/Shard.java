package dev.ringway.store.spi;

import dev.ringway.store.Entry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /** Lists live keys, starting from a null cursor. A key that is there throughout is listed. */
  Page<byte[]> keys(@Nullable Cursor cursor);

  /** Lists entries as {@link #keys} does, in pages that are bounded by bytes too. */
  Page<Entry> entries(long epoch, @Nullable Cursor cursor);

  /** Returns whether listings are in byte order, with {@link After} as their cursor. */
  boolean ordered();

  /** Counts the live keys. */
  long count();

  /**
   * Moves those of the keys that are here to the target, and returns how many. Afterwards none is
   * here, and no copy that anyone began can still land there. Safe beside any other mover.
   */
  int handOver(long epoch, Shard target, List<byte[]> keys);

  /**
   * Does what {@link #handOver} does, in the way that is fastest for many keys. It may block this
   * shard until the target answers, so the caller must not have the target sending meanwhile.
   */
  default int send(long epoch, Shard target, List<byte[]> keys) {
    return handOver(epoch, target, keys);
  }

  /** Clears what a move may leave behind, such as a {@link #send} that could still reach a peer. */
  void settle(Map<String, Shard> peers);

  /** Returns the memory that each key takes, or zeros where memory is no concern. */
  default long[] sizes(List<byte[]> keys) {
    return new long[keys.size()];
  }

  /** Throws, naming the key, if one of these keys is too large for the target to take. */
  default void requireFit(Shard target, List<byte[]> keys) {}

  /** Tries the shard without changing it, and throws if it cannot serve as one. */
  Inspection inspect();

  /** Throws unless keys can move to the target, which is of the same kind, and back. */
  default void probe(Shard target) {}

  /** Throws unless the shard answers, and is this node's. */
  void requireIntact();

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
