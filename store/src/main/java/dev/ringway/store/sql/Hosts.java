package dev.ringway.store.sql;

import static dev.ringway.store.sql.ReplicationLog.UNKNOWN_BYTES;
import static dev.ringway.store.sql.ReplicationLog.UNKNOWN_TIME;

import dev.ringway.store.Replication;
import dev.ringway.store.Replication.Replica;
import dev.ringway.store.Replication.Role;
import dev.ringway.store.StoreOptions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hosts of a server's address, and which of them is the primary. Thread-safe.
 *
 * <p>The choice is not left to the drivers. MariaDB's takes a read-only server, and PostgreSQL's a
 * former primary that has come back, if that is listed first.
 */
final class Hosts implements AutoCloseable {
  /** The SQL state of a read-only transaction. */
  static final String READ_ONLY = "25006";

  private record Answer(Host host, Standing standing) {}

  private final Connector connector;
  private final ReplicationLog log;
  private final StoreOptions options;
  private final List<Host> all;
  private final Runnable moved;
  private @Nullable Answer primary;

  /** Calls {@code moved} when another server has become the primary. */
  Hosts(Connector connector, ReplicationLog log, StoreOptions options, Runnable moved) {
    this.connector = connector;
    this.log = log;
    this.options = options;
    this.moved = moved;
    // One host that hangs must leave an operation the time to reach another.
    long share = options.timeout().toMillis() / (connector.hosts().size() + 1);
    StoreOptions brief = options.withTimeout(Duration.ofMillis(Math.max(1000, share)));
    this.all = connector.hosts().stream().map(name -> new Host(name, connector, brief)).toList();
  }

  ReplicationLog log() {
    return log;
  }

  List<Host> all() {
    return all;
  }

  boolean several() {
    return all.size() > 1;
  }

  /** Opens a connection to the primary. */
  Connection connect() throws SQLException {
    String host = (several() ? findPrimary().host() : all.get(0)).name();
    Connection connection = connector.connect(host, options);
    try {
      if (ReplicationLog.rows(connection, "SELECT " + log.readOnly(), row -> row.getBoolean(1))
          .get(0)) {
        throw new SQLException(host + " is read-only", READ_ONLY);
      }
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  /** Describes the primary, or else the first host that answers. */
  Replication describe() throws SQLException {
    List<Answer> answers = survey(true, new ArrayList<>());
    Answer chosen = choose(answers);
    if (chosen == null) {
      String name =
          answers.stream()
              .filter(answer -> answer.standing().readOnly())
              .findFirst()
              .orElseThrow(() -> new SQLException("no host answers"))
              .host()
              .name();
      return new Replication(name, Role.REPLICA, List.of());
    }
    List<Replica> replicas = new ArrayList<>();
    for (Host host : all) {
      Standing found =
          answers.stream()
              .filter(answer -> answer.host().equals(host))
              .map(Answer::standing)
              .findFirst()
              .orElse(null);
      if (found == null || !found.identity().equals(chosen.standing().identity())) {
        replicas.add(
            found != null && found.readOnly()
                ? host.ask(replica -> log.lag(host.name(), replica, chosen.standing()))
                : new Replica(host.name(), false, UNKNOWN_BYTES, UNKNOWN_TIME));
      }
    }
    return new Replication(
        chosen.host().name(),
        Role.PRIMARY,
        replicas.isEmpty() ? chosen.host().ask(log::followers) : replicas);
  }

  @Override
  public void close() {
    all.forEach(Host::close);
  }

  private Answer findPrimary() throws SQLException {
    List<SQLException> problems = new ArrayList<>();
    boolean someRest = all.stream().anyMatch(Host::resting);
    Answer found = choose(survey(false, problems));
    if (found == null && someRest) {
      problems.clear();
      found = choose(survey(true, problems));
    }
    if (found != null) {
      return found;
    }
    // A host that answers says more about the node than one that does not.
    SQLException telling =
        problems.stream().filter(e -> !Host.silence(e)).findFirst().orElse(problems.get(0));
    throw new SQLException(
        "no host is its primary: "
            + String.join("; ", problems.stream().map(Database::reason).toList()),
        telling.getSQLState(),
        telling.getErrorCode());
  }

  /** Asks the hosts, and notes for each why it would not be the primary. */
  private List<Answer> survey(boolean evenResting, List<SQLException> problems) {
    List<Answer> answers = new ArrayList<>();
    for (Host host : all) {
      try {
        if (!evenResting && host.resting()) {
          throw new SQLException("it does not answer", "08001");
        }
        Standing standing = host.ask(log::standing);
        answers.add(new Answer(host, standing));
        String why = standing.readOnly() ? " is read-only" : " is a former primary";
        problems.add(new SQLException(host.name() + why, READ_ONLY));
      } catch (SQLException e) {
        problems.add(
            new SQLException(
                host.name() + ": " + Database.reason(e), e.getSQLState(), e.getErrorCode()));
      }
    }
    return answers;
  }

  /** The latest term wins, and none before one that was in use. A tie changes nothing. */
  private synchronized @Nullable Answer choose(List<Answer> answers) {
    Answer previous = primary;
    Answer best = null;
    for (Answer answer : answers) {
      Standing standing = answer.standing();
      if (standing.readOnly()
          || (previous != null && standing.precedes(previous.standing().term()))) {
        continue;
      }
      boolean inUse = previous != null && previous.host().equals(answer.host());
      if (best == null
          || standing.term() > best.standing().term()
          || (standing.term() == best.standing().term() && inUse)) {
        best = answer;
      }
    }
    if (best != null && several()) {
      primary = best;
      if (previous != null && !previous.standing().identity().equals(best.standing().identity())) {
        moved.run();
      }
    }
    return best;
  }
}
