package dev.ringway.redis;

import dev.ringway.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Waiting until replicas have what their primary has. */
final class Confirmations {
  private static final Duration POLL = Duration.ofMillis(10);

  private Confirmations() {}

  /** Returns the command that waits for replicas, and gives up before the connection would. */
  static List<String> command(int replicas, Duration timeout) {
    return List.of("WAIT", "" + replicas, "" + Math.max(1, timeout.toMillis() * 4 / 5));
  }

  /** Throws unless the reply to that command counts as many replicas as the address asks for. */
  static void require(Server server, @Nullable Object reply) {
    int wanted = server.address.waitsFor();
    if (!(reply instanceof Long confirmed && confirmed >= wanted)) {
      throw server.context.failure(
          "has the write, but only %s of %d replicas confirmed it: a failover may undo it"
              .formatted(reply, wanted));
    }
  }

  /**
   * Waits until every replica that could be promoted has all that was written so far. A change
   * deletes the only other copy of keys that are long since safe, so it does this whatever the
   * address asks for. It also shows that none of them has been promoted yet.
   */
  static void awaitAll(Server server, Link link) {
    ReplicationInfo now = ReplicationInfo.of(link);
    server.requirePrimary(now);
    int wanted =
        Math.max(
            now.onlineFollowers(),
            Math.max(server.address.waitsFor(), server.promotableReplicas()));
    if (wanted == 0) {
      return;
    }
    // A server waits only for the connection's own last write.
    Script.SIGNAL.send(link, List.of(Reserved.PROBE + "wait"));
    long confirmed =
        link.attempt(command(wanted, server.timeout)) instanceof Long count
            ? count
            : poll(link, wanted, server.timeout);
    if (confirmed < wanted) {
      throw new StoreException(
          server.context.says(
              "has only %d of %d replicas up to date, and a failover to another would lose keys"
                  .formatted(confirmed, wanted)));
    }
  }

  /** For a user who may not WAIT. Replicas report by themselves once a second. */
  private static long poll(Link link, int wanted, Duration timeout) {
    long written = ReplicationInfo.of(link).offset();
    long start = System.nanoTime();
    while (true) {
      long confirmed =
          ReplicationInfo.of(link).followers().stream()
              .filter(follower -> follower.online() && follower.offset() >= written)
              .count();
      if (confirmed >= wanted || System.nanoTime() - start > timeout.toNanos()) {
        return confirmed;
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }
}
