package dev.ringway.store.member;

import dev.ringway.Node;
import dev.ringway.store.StoreException;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.ShardContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/** A set of open shards, each opened when first wanted. Thread-safe. */
public final class Shards implements AutoCloseable {
  private static final String FOLDER = "shards";

  private final Backends backends;
  private final String member;
  private final LongSupplier knownEpoch;
  private final LongSupplier registryEpoch;
  private final Map<Node, Shard> open = new HashMap<>();
  private boolean closed;

  public Shards(
      Backends backends, String member, LongSupplier knownEpoch, LongSupplier registryEpoch) {
    this.backends = backends;
    this.member = member;
    this.knownEpoch = knownEpoch;
    this.registryEpoch = registryEpoch;
  }

  /**
   * Returns a name for a node's new file. It is never used twice, so a member that wakes up late
   * cannot take one shard for another.
   */
  public static String newFileName(Node node) {
    String safe = node.name().replaceAll("[^A-Za-z0-9_-]", "_");
    return "%.40s-%.8s.db".formatted(safe, UUID.randomUUID());
  }

  /** Returns the shard of a node of this state. */
  public synchronized Shard of(ClusterState state, Node node) {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
    return open.computeIfAbsent(
        located(state, node), key -> backends.shards().apply(context(state, node)));
  }

  /** Returns what a connection to a node's shard needs to know. */
  public ShardContext context(ClusterState state, Node node) {
    return new ShardContext(
        state.id(), located(state, node), member, backends.options(), knownEpoch, registryEpoch);
  }

  /** Closes the shards that this state does not have, unless a later one may be using them. */
  synchronized void retainIfLatest(ClusterState state) {
    if (state.epoch() != knownEpoch.getAsLong()) {
      return;
    }
    Set<Node> wanted =
        state.nodes().values().stream()
            .map(node -> located(state, node))
            .collect(Collectors.toSet());
    for (Node node : List.copyOf(open.keySet())) {
      if (!wanted.contains(node)) {
        close(node);
      }
    }
  }

  /**
   * Deletes a released shard's file if it is embedded and empty. Returns how many keys it holds.
   */
  public long dispose(ClusterState state, Node node) {
    long keys = of(state, node).inspect().exists() ? of(state, node).count() : 0;
    if (keys == 0 && node.address().isEmpty()) {
      delete(state, node);
    }
    return keys;
  }

  private void delete(ClusterState state, Node node) {
    Path file = file(state, node);
    close(located(state, node));
    try {
      for (String suffix : List.of("", "-wal", "-shm")) {
        Files.deleteIfExists(file.resolveSibling(file.getFileName() + suffix));
      }
    } catch (IOException e) {
      throw new StoreException("cannot delete the empty shard file " + file + ": " + e, e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    List.copyOf(open.keySet()).forEach(this::close);
  }

  private synchronized void close(Node located) {
    Shard shard = open.remove(located);
    if (shard != null) {
      shard.close();
    }
  }

  /** Returns what identifies a shard: the name and an address, but no weight. */
  private Node located(ClusterState state, Node node) {
    return Node.of(node.name())
        .withAddress(node.address().orElseGet(() -> "jdbc:sqlite:" + file(state, node).toUri()));
  }

  private Path file(ClusterState state, Node node) {
    Path folder = backends.folder();
    if (folder == null) {
      throw new IllegalArgumentException(
          "node '" + node.name() + "' needs an address: only a cluster in a folder embeds shards");
    }
    String name = state.files().get(node.name());
    if (name == null || !name.matches("[\\w-]+\\.db")) {
      throw new StoreException("the cluster's state names no valid file for '" + node.name() + "'");
    }
    return folder.resolve(FOLDER).resolve(name);
  }
}
