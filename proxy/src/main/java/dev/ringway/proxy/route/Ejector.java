package dev.ringway.proxy.route;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.metrics.NodeMeter;
import dev.ringway.proxy.metrics.NodeMeters;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a failing server out of a fixed pool for a while. The others are placed anew, as if it had
 * never been listed, and the lanes follow that as they follow any new view. Thread-safe.
 */
public final class Ejector implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Ejector.class);

  /** After how many failures in a row a server is ejected, and for how long. */
  public record Policy(int failures, Duration absence) {}

  private final Member member;
  private final Meters meters;
  private final Policy policy;
  private final Placement whole;
  private final Set<String> ejected = new HashSet<>();
  private final Map<String, Long> ejectedAt = new HashMap<>();
  private boolean closed;

  public Ejector(Member member, Meters meters, Policy policy) {
    this.meters = meters;
    this.member = member;
    this.policy = policy;
    this.whole = member.state().placement();
    meters.whenFailing(this::judge);
  }

  /** Returns the names of all servers, ejected or not. */
  public List<String> nodes() {
    return whole.nodes().stream().map(Node::name).toList();
  }

  /** Returns when a server was last ejected, in microseconds since 1970, or 0. */
  public synchronized long ejectedAt(String name) {
    return ejectedAt.getOrDefault(name, 0L);
  }

  @Override
  public synchronized void close() {
    closed = true;
  }

  /** Ejects a server that has just failed, if it has failed often enough and is not the last. */
  private synchronized void judge(String name) {
    NodeMeters server = meters.node(name);
    if (closed
        || server.failuresInARow() < policy.failures()
        || ejected.size() + 1 == whole.nodes().size()
        || !ejected.add(name)) {
      return;
    }
    LOG.warn("Ejecting node '{}' for {} ms", name, policy.absence().toMillis());
    server.add(NodeMeter.EJECTIONS, 1);
    ejectedAt.put(name, ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()));
    place();
    CompletableFuture.delayedExecutor(policy.absence().toMillis(), TimeUnit.MILLISECONDS)
        .execute(() -> readmit(name));
  }

  private synchronized void readmit(String name) {
    if (!closed) {
      LOG.info("Trying node '{}' again", name);
      meters.node(name).forgive();
      ejected.remove(name);
      place();
    }
  }

  private void place() {
    List<Node> live = whole.nodes().stream().filter(n -> !ejected.contains(n.name())).toList();
    Placement next = whole.strategy().place(live);
    member.publish(
        member.state().epoch(),
        state -> new ClusterState(state.id(), state.epoch() + 1, next, Map.of(), null));
  }
}
