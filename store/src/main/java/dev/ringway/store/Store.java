package dev.ringway.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.store.change.Founding;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A key-value store spread over shards, whose nodes can change while any number of threads and
 * processes read and write. Thread-safe; open one for each cluster and share it.
 *
 * <p>With any process killed or frozen at any moment, an acknowledged write is never lost, a read
 * never returns an older value, and a deleted key never returns. A write that throws {@link
 * StoreException} may or may not have happened; a batch is atomic for each key, not as a whole.
 *
 * <p>A cluster's location is a folder, or {@code zk://HOST:PORT/PATH} with {@code
 * ringway-zookeeper}. A node with no address is an SQLite file in the folder; others have a {@code
 * jdbc:} address, or {@code redis://} with {@code ringway-redis}. A {@code String} key is its UTF-8
 * bytes. Bad arguments throw {@link IllegalArgumentException} and change nothing.
 */
public sealed interface Store extends AutoCloseable permits ClusterStore {
  /** The longest key that can be put, in bytes. */
  int MAX_KEY_BYTES = 2048;

  /** The longest value that can be put, in bytes. */
  int MAX_VALUE_BYTES = 64 << 20;

  /**
   * {@return a new cluster with the {@code slots} strategy, opened}
   *
   * @param location where its state will live
   * @param nodes its nodes
   */
  static Store create(String location, List<Node> nodes) {
    return create(location, Strategy.slots().place(nodes));
  }

  /**
   * {@return a new cluster, opened} Keys that its servers already hold stay where they are.
   *
   * @param location where its state will live
   * @param placement its strategy and nodes, with a built-in hash
   * @throws StoreException if the location has a cluster, or a server cannot be a shard of this one
   */
  static Store create(String location, Placement placement) {
    return create(location, placement, StoreOptions.defaults());
  }

  /**
   * {@return a new cluster, opened}
   *
   * @param location where its state will live
   * @param placement its strategy and nodes, with a built-in hash
   * @param options this member's timing
   */
  static Store create(String location, Placement placement, StoreOptions options) {
    Founding.create(Backends.at(location, options), placement);
    return open(location, options);
  }

  /**
   * {@return a new cluster with the {@code slots} strategy, opened}
   *
   * @param folder where its state will live
   * @param nodes its nodes
   */
  static Store create(Path folder, List<Node> nodes) {
    return create(ClusterStore.location(folder), nodes);
  }

  /**
   * {@return a new cluster, opened}
   *
   * @param folder where its state will live
   * @param placement its strategy and nodes, with a built-in hash
   */
  static Store create(Path folder, Placement placement) {
    return create(ClusterStore.location(folder), placement);
  }

  /**
   * {@return a new cluster, opened}
   *
   * @param folder where its state will live
   * @param placement its strategy and nodes, with a built-in hash
   * @param options this member's timing
   */
  static Store create(Path folder, Placement placement, StoreOptions options) {
    return create(ClusterStore.location(folder), placement, options);
  }

  /**
   * {@return an existing cluster, opened}
   *
   * @param folder where its state lives
   */
  static Store open(Path folder) {
    return open(ClusterStore.location(folder));
  }

  /**
   * {@return an existing cluster, opened}
   *
   * @param folder where its state lives
   * @param options this member's timing
   */
  static Store open(Path folder, StoreOptions options) {
    return open(ClusterStore.location(folder), options);
  }

  /**
   * {@return an existing cluster, opened}
   *
   * @param location where its state lives
   * @throws StoreException if there is none, or its state is damaged or of a newer format
   */
  static Store open(String location) {
    return open(location, StoreOptions.defaults());
  }

  /**
   * {@return an existing cluster, opened}
   *
   * @param location where its state lives
   * @param options this member's timing
   */
  static Store open(String location, StoreOptions options) {
    return new ClusterStore(Member.join(Backends.at(location, options)));
  }

  /**
   * {@return the key's value, unless it is absent or has expired}
   *
   * @param key any bytes
   */
  Optional<byte[]> get(byte[] key);

  /**
   * {@return the key's value, unless it is absent or has expired}
   *
   * @param key any text
   */
  default Optional<byte[]> get(String key) {
    return get(key.getBytes(UTF_8));
  }

  /**
   * {@return the keys' values, in the same order}
   *
   * @param keys any number of keys
   */
  List<Optional<byte[]>> getAll(List<byte[]> keys);

  /**
   * Stores an entry, replacing the key's value and expiry.
   *
   * @param entry what to store
   */
  void put(Entry entry);

  /**
   * Stores a value that does not expire.
   *
   * @param key at most {@link #MAX_KEY_BYTES}
   * @param value at most {@link #MAX_VALUE_BYTES}
   */
  default void put(byte[] key, byte[] value) {
    put(Entry.of(key, value));
  }

  /**
   * Stores a value that does not expire.
   *
   * @param key at most {@link #MAX_KEY_BYTES}
   * @param value at most {@link #MAX_VALUE_BYTES}
   */
  default void put(String key, byte[] value) {
    put(Entry.of(key, value));
  }

  /**
   * Stores a value that expires.
   *
   * @param key at most {@link #MAX_KEY_BYTES}
   * @param value at most {@link #MAX_VALUE_BYTES}
   * @param timeToLive positive
   */
  default void put(byte[] key, byte[] value, Duration timeToLive) {
    if (timeToLive.isNegative() || timeToLive.isZero()) {
      throw new IllegalArgumentException("a time to live must be positive, not " + timeToLive);
    }
    put(Entry.of(key, value).expiringAt(Instant.now().plus(timeToLive)));
  }

  /**
   * Stores a value that expires.
   *
   * @param key at most {@link #MAX_KEY_BYTES}
   * @param value at most {@link #MAX_VALUE_BYTES}
   * @param timeToLive positive
   */
  default void put(String key, byte[] value, Duration timeToLive) {
    put(key.getBytes(UTF_8), value, timeToLive);
  }

  /**
   * Stores entries, with one transaction or pipeline for each shard. Of a repeated key, the last
   * entry stays.
   *
   * @param entries any number of entries
   */
  void putAll(List<Entry> entries);

  /**
   * Deletes a key.
   *
   * @param key any bytes
   * @return whether it had a value
   */
  default boolean delete(byte[] key) {
    return deleteAll(List.of(key)) > 0;
  }

  /**
   * Deletes a key.
   *
   * @param key any text
   * @return whether it had a value
   */
  default boolean delete(String key) {
    return delete(key.getBytes(UTF_8));
  }

  /**
   * Deletes keys.
   *
   * @param keys any number of keys
   * @return how many had a value
   */
  int deleteAll(List<byte[]> keys);

  /**
   * {@return all entries, read lazily in bounded memory} A key that exists throughout is never
   * missed, even during a change. SQL shards give each key once, in byte order. Redis shards give
   * them in no order and may repeat some, and the scan fails on a value that is not a string.
   */
  Stream<Entry> scan();

  /**
   * {@return all entries as {@link #scan} gives them, and Redis keys of every other type too}
   * Putting them, in this order, into another cluster restores the keys there.
   *
   * <p>Such a key is read in one step, and comes as one entry with a {@link Entry#redisType}, or as
   * several in a row if it is large. Their encoding does not depend on the server's version.
   */
  Stream<Entry> export();

  /** {@return the placement; during a change, the one that the keys are leaving} */
  Placement placement();

  /**
   * Adds nodes, and moves their keys to them.
   *
   * @param nodes the new nodes
   * @return what moved
   */
  default Outcome add(Node... nodes) {
    return change(
        placement -> {
          List<Node> all = new ArrayList<>(placement.nodes());
          all.addAll(List.of(nodes));
          return placement.withNodes(all);
        },
        ChangeOptions.defaults());
  }

  /**
   * Moves all keys off some nodes, and removes them.
   *
   * @param names the nodes' names; at least one node must remain
   * @return what moved
   */
  default Outcome remove(String... names) {
    return change(placement -> ClusterStore.without(placement, names), ChangeOptions.defaults());
  }

  /**
   * Changes a node's weight, and moves keys to match.
   *
   * @param name the node's name
   * @param weight its new weight
   * @return what moved
   */
  default Outcome reweight(String name, double weight) {
    return change(placement -> placement.withWeight(name, weight), ChangeOptions.defaults());
  }

  /**
   * Changes the strategy, and moves keys to match.
   *
   * @param strategy the new strategy
   * @return what moved
   */
  default Outcome apply(Strategy strategy) {
    return change(old -> old.withStrategy(strategy), ChangeOptions.defaults());
  }

  /**
   * Makes any change, and returns when every key is on its new owner. The shards are checked first,
   * and a change that cannot work is refused with nothing changed. Interrupting the thread stops
   * the change at the next batch, in a state that {@link #resume} or {@link #abort} completes.
   *
   * <p>A present node given without an address keeps the one it has. One given another address is
   * expected to have its data there already, as after a failover: nothing moves for that, and it
   * alone is allowed while another change is unfinished.
   *
   * @param edit turns the latest placement into the wanted one
   * @param options how to go about it
   * @return what moved, or for a dry run what would
   * @throws StoreException if the change is refused, fails or is interrupted
   */
  Outcome change(UnaryOperator<Placement> edit, ChangeOptions options);

  /**
   * Completes an unfinished change, or an unfinished abort.
   *
   * @return what moved, or nothing if the cluster was stable
   */
  default Optional<Outcome> resume() {
    return resume(ChangeOptions.defaults());
  }

  /**
   * Completes an unfinished change, or an unfinished abort.
   *
   * @param options how to go about it
   * @return what moved, or nothing if the cluster was stable
   * @throws StoreException if a live member is still running the change
   */
  Optional<Outcome> resume(ChangeOptions options);

  /**
   * Undoes an unfinished change, taking it over if another member is running it.
   *
   * @return what moved back, or nothing if the cluster was stable
   */
  default Optional<Outcome> abort() {
    return abort(ChangeOptions.defaults());
  }

  /**
   * Undoes an unfinished change, taking it over if another member is running it.
   *
   * @param options how to go about it
   * @return what moved back, or nothing if the cluster was stable
   */
  Optional<Outcome> abort(ChangeOptions options);

  /** {@return the cluster's state and each node's key count; a failing node is reported in it} */
  Status status();

  /** {@return by name, the servers behind each node that has any and answers} */
  Map<String, Replication> replication();

  /**
   * {@return whether every key is on its owner alone, found by reading every key of every shard}
   */
  default Verification verify() {
    return verify(stray -> {});
  }

  /**
   * {@return whether every key is on its owner alone, found by reading every key of every shard}
   *
   * @param strays told of each key that lies on a node that does not own it
   */
  Verification verify(Consumer<Stray> strays);

  /**
   * Deletes every key from the nodes that do not own it. No read can see such a key, but it may be
   * the only copy.
   *
   * @param dropped told of each key after it is deleted
   * @return how many were deleted
   * @throws StoreException if a change is unfinished
   */
  long dropStrays(Consumer<Stray> dropped);

  /** Leaves the cluster, and closes all connections. */
  @Override
  void close();
}
