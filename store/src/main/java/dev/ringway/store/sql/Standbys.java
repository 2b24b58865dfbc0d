package dev.ringway.store.sql;

import dev.ringway.store.spi.ShardContext;
import dev.ringway.store.sql.ReplicationLog.Question;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/**
 * Waiting until no failover can undo what a primary has committed. The servers that count are the
 * standbys that it streams to, and the address's other hosts as long as they answer.
 */
final class Standbys {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(1);

  private final Session session;
  private final Hosts hosts;
  private final ShardContext context;

  private Standbys(Session session, Hosts hosts) {
    this.session = session;
    this.hosts = hosts;
    this.context = session.database.context;
  }

  /** Returns once they have all that the session's server has committed so far, or throws. */
  static void await(Session session) throws SQLException {
    Optional<Hosts> hosts = session.database.hosts();
    if (hosts.isPresent()) {
      new Standbys(session, hosts.get()).awaitAll();
    }
  }

  /** Throws if another host takes writes too, and is not known to have been deposed. */
  static void requireNoRival(Session session) throws SQLException {
    Optional<Hosts> hosts = session.database.hosts().filter(Hosts::several);
    if (hosts.isPresent()) {
      Standing own = session.ask(hosts.get().log()::standing);
      Standbys standbys = new Standbys(session, hosts.get());
      hosts.get().all().forEach(host -> standbys.problem(host, own));
    }
  }

  private void awaitAll() throws SQLException {
    long start = System.nanoTime();
    Question<List<String>> stragglers = session.ask(hosts.log()::stragglers);
    Standing own = hosts.several() ? session.ask(hosts.log()::standing) : null;
    while (true) {
      List<String> behind = new ArrayList<>();
      if (own != null) {
        hosts.all().forEach(host -> problem(host, own).ifPresent(behind::add));
      }
      if (behind.isEmpty()) {
        behind.addAll(session.ask(stragglers));
      }
      if (behind.isEmpty()) {
        return;
      }
      long waited = System.nanoTime() - start;
      if (waited > context.options().timeout().toNanos()) {
        throw context.refusal(
            "has a replica that is not up to date, and a failover to it would lose keys: "
                + String.join(", ", behind),
            null);
      }
      LockSupport.parkNanos(FIRST_PAUSE.toNanos() + waited / 20);
      if (Thread.currentThread().isInterrupted()) {
        throw context.refusal("was still waiting for its replicas: interrupted", null);
      }
    }
  }

  /** Returns a host's name, perhaps with a reason, if it is to be waited for. */
  private Optional<String> problem(Host host, Standing own) {
    if (host.resting()) {
      return Optional.empty();
    }
    Standing other;
    try {
      other = host.ask(hosts.log()::standing);
    } catch (SQLException e) {
      return Host.silence(e)
          ? Optional.empty()
          : Optional.of(host.name() + " (" + Database.reason(e) + ")");
    }
    if (other.identity().equals(own.identity()) || other.precedes(own.term())) {
      return Optional.empty();
    }
    if (!other.readOnly()) {
      throw session.database.renewConnections(
          "has two hosts that take writes, one of them %s: make all but the primary read-only"
              .formatted(host.name()));
    }
    return other.hasReached(own) ? Optional.empty() : Optional.of(host.name());
  }
}
