package dev.ringway.store.sql;

import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * Writes a shard's marker, so that its epoch never goes back, however late a call arrives.
 *
 * <p>A shard without a marker lets no epoch in. So that no late claim can make the marker anew, the
 * table {@code ringway_departure} keeps the epoch at which each cluster last let go of the shard. A
 * file that is deleted takes that table with it, so there the registry has the last word.
 */
final class Claims {
  private final Database database;
  private final ShardContext context;

  Claims(Database database) {
    this.database = database;
    this.context = database.context;
  }

  void claim(long epoch) {
    requireCurrent(epoch);
    try {
      database.dialect.createDatabase();
    } catch (SQLException e) {
      throw database.failure(e);
    }
    Optional<Marker> found = marker();
    found.ifPresent(context::requireOwn);
    createTables(found);
    exclusively(
        session -> {
          long left = lockDeparture(session);
          if (left >= epoch) {
            throw context.refusal(
                "left the cluster at epoch %d, so a claim of epoch %d is too late"
                    .formatted(left, epoch),
                null);
          }
          if (database.dialect.deletable()) {
            // Whoever lets go of the shard after this answer must first wait for this lock.
            requireCurrent(epoch);
          }
          if (session.marker().isEmpty()) {
            session.update(
                "INSERT INTO ringway_shard VALUES (1, ?, ?, ?, ?)",
                List.of(Marker.FORMAT, context.cluster(), context.node().name(), epoch));
          }
          return raise(session, epoch);
        });
  }

  void fence(long epoch) {
    exclusively(session -> raise(session, epoch));
  }

  /** Records the departure even where there is no marker, since the claim may be yet to arrive. */
  void release(long epoch) {
    if (database.dialect.storage().isEmpty()) {
      return;
    }
    Optional<Marker> found = marker();
    if (found.isPresent() && found.get().format() > Marker.FORMAT) {
      if (context.owns(found.get())) {
        context.requireOwn(found.get());
      }
      return;
    }
    createTables(found);
    exclusively(
        session -> {
          session.update(
              "UPDATE ringway_departure SET epoch = ? WHERE cluster_id = ?",
              List.of(Math.max(epoch, lockDeparture(session)), context.cluster()));
          return session.marker().filter(context::owns).isPresent()
              ? session.update("DELETE FROM ringway_shard WHERE epoch <= ?", List.of(epoch))
              : 0;
        });
  }

  /** Returns whether a claim has set the tables up. */
  boolean exists() {
    return database.dialect.storage().isPresent()
        && !database
            .run(session -> session.query(database.dialect.findTables(), row -> true))
            .isEmpty();
  }

  private Optional<Marker> marker() {
    return exists() ? database.run(Session::marker) : Optional.empty();
  }

  private void requireCurrent(long epoch) {
    long current = context.registryEpoch().getAsLong();
    if (current > epoch) {
      throw context.refusal(
          "was not claimed: the cluster has gone on from epoch %d to %d".formatted(epoch, current),
          null);
    }
  }

  /** The tables of a shard in use are left alone, since even a needless CREATE INDEX locks them. */
  private void createTables(Optional<Marker> marker) {
    database.run(
        session -> {
          for (String statement :
              marker.isEmpty() ? database.dialect.schema() : List.<String>of()) {
            create(session, statement);
          }
          create(session, database.dialect.departureTable());
          return true;
        });
  }

  private static void create(Session session, String statement) throws SQLException {
    try {
      session.execute(statement);
    } catch (SQLException e) {
      // On PostgreSQL, the second of two that create a table at once fails despite IF NOT EXISTS.
      session.execute(statement);
    }
  }

  /**
   * Returns the epoch at which this cluster left, or 0. The row is made if need be, since on
   * MariaDB a marker that is absent cannot be locked, and a claim must exclude a release.
   */
  private long lockDeparture(Session session) throws SQLException {
    List<String> cluster = List.of(context.cluster());
    session.update(
        "INSERT INTO ringway_departure VALUES (?, 0) " + database.dialect.keepDeparture(), cluster);
    return session
        .query(
            "SELECT epoch FROM ringway_departure WHERE cluster_id = ?", cluster, r -> r.getLong(1))
        .get(0);
  }

  private static int raise(Session session, long epoch) throws SQLException {
    session.admit(Long.MAX_VALUE);
    return session.update(
        "UPDATE ringway_shard SET epoch = ? WHERE epoch < ?", List.of(epoch, epoch));
  }

  /** Returns once the replicas have the marker too, so that no failover brings an older one. */
  private void exclusively(Database.Work<Integer> work) {
    database.run(
        session -> {
          session.transaction(true, marker -> work.in(session));
          Standbys.await(session);
          return true;
        });
  }
}
