package dev.ringway.store;

import java.time.Duration;
import java.util.List;

/**
 * The servers behind one node, at one moment.
 *
 * @param server the host and port to which the node's address leads now
 * @param role what that server says it is
 * @param replicas the servers that follow it
 */
public record Replication(String server, Role role, List<Replica> replicas) {
  /** Copies the replicas. */
  public Replication {
    replicas = List.copyOf(replicas);
  }

  /** A server's part in replication. */
  public enum Role {
    /** It takes writes. */
    PRIMARY,
    /** It follows another server, so the node's keys fail until its address leads to a primary. */
    REPLICA
  }

  /**
   * A replica, as its primary sees it.
   *
   * @param server its host and port, or what else its primary knows it by
   * @param online whether it has its first copy of the data, and is following
   * @param lagBytes how much of the primary's log it has not confirmed; negative if unknown
   * @param lag how long ago it last confirmed anything, or for SQL how far replay is behind;
   *     negative if unknown
   */
  public record Replica(String server, boolean online, long lagBytes, Duration lag) {}
}
