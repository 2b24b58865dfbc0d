package dev.ringway.redis;

import dev.ringway.store.spi.Shard;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The servers behind one node, for a member that makes its own connections to them. Thread-safe.
 * What one part of the member finds out, all its parts know.
 */
public final class Topology {
  private final Server server;
  private final Replicas replicas;

  Topology(Server server, Replicas replicas) {
    this.server = server;
    this.replicas = replicas;
  }

  /** Returns the topology of a Redis shard. */
  public static Topology of(Shard shard) {
    return ((RedisShard) shard).topology();
  }

  /** Returns where the primary is now, and may block. */
  public Endpoint primary() throws IOException {
    return server.locate();
  }

  /** Returns a number that rises whenever all connections made so far must be given up. */
  public long generation() {
    return server.generation();
  }

  /** Notes that a connection could not be made or broke, so that the name is looked up afresh. */
  public void doubt() {
    server.doubt();
  }

  /** Notes that the server replied READONLY, or says that it is a replica. */
  public void demoted() {
    server.demoted();
  }

  /** Returns the command whose reply must reach {@link RedisAddress#waitsFor}, unless that is 0. */
  public Optional<List<String>> waitCommand(Duration timeout) {
    int wanted = server.address.waitsFor();
    return wanted == 0 ? Optional.empty() : Optional.of(Confirmations.command(wanted, timeout));
  }

  /**
   * Returns the replicas that may be read in an epoch, without blocking. A reply counts only if a
   * {@link Greeting#READ_MARKER} behind it finds this node's marker, with no later epoch. Keys that
   * are being pulled must be read from the primary.
   */
  public List<Endpoint> replicasFor(long epoch) {
    return replicas.fitFor(epoch).stream().map(Replicas.Replica::endpoint).toList();
  }
}
