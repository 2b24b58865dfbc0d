package dev.ringway.store.sql;

import static dev.ringway.store.sql.ReplicationLog.rows;

import dev.ringway.store.Replication.Replica;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;

/** PostgreSQL's streaming replication. A term is a timeline, and a position counts bytes. */
final class PostgresLog implements ReplicationLog {
  private static final String READ_ONLY =
      "(pg_is_in_recovery() OR current_setting('default_transaction_read_only') = 'on')";

  /** A standby replays all that it has received before it is promoted. */
  private static final String STANDING =
      """
      SELECT extract(epoch FROM pg_postmaster_start_time()) || '/' || current_setting('port'), %s,
        CASE WHEN pg_is_in_recovery() THEN '0'
          ELSE left(pg_walfile_name(pg_current_wal_lsn()), 8) END,
        CASE WHEN pg_is_in_recovery()
          THEN greatest(pg_last_wal_receive_lsn(), pg_last_wal_replay_lsn())
          ELSE pg_current_wal_flush_lsn() END - '0/0'
      """
          .formatted(READ_ONLY);

  /** A subscriber cannot be promoted. Without pg_monitor, most columns are null. */
  private static final String STANDBYS =
      """
      FROM pg_stat_replication WHERE NOT EXISTS
        (SELECT FROM pg_replication_slots WHERE active_pid = pid AND slot_type = 'logical')
      """;

  private static final String NAME =
      "concat_ws('/', coalesce(client_hostname, host(client_addr)), application_name)";

  /** An archiver replays nothing, and confirms only whole files. */
  private static final String STREAMING = " AND state = 'streaming' AND replay_lsn IS NOT NULL";

  private record Sender(int pid, String name, long due) {}

  @Override
  public String readOnly() {
    return READ_ONLY;
  }

  @Override
  public Standing standing(Connection connection) throws SQLException {
    return rows(
            connection,
            STANDING,
            row ->
                new Standing(
                    row.getString(1),
                    row.getBoolean(2),
                    Long.parseLong(row.getString(3), 16),
                    List.of(new Standing.Span("wal", 0, row.getLong(4)))))
        .get(0);
  }

  @Override
  public List<Replica> followers(Connection primary) throws SQLException {
    return rows(
        primary,
        """
        SELECT %s, coalesce(state = 'streaming', true),
          CASE WHEN flush_lsn IS NULL THEN -1
            ELSE greatest(0, pg_current_wal_flush_lsn() - flush_lsn) END,
          CASE WHEN replay_lsn IS NULL THEN -1
            ELSE coalesce(round(extract(epoch FROM replay_lag) * 1000), 0) END
        %s ORDER BY 1
        """
            .formatted(NAME, STANDBYS),
        row ->
            new Replica(
                row.getString(1),
                row.getBoolean(2),
                row.getLong(3),
                Duration.ofMillis(row.getLong(4))));
  }

  /** The age of the last commit that was replayed is a lag only while there is more to replay. */
  @Override
  public Replica lag(String name, Connection replica, Standing primary) throws SQLException {
    long written = primary.position().get(0).last();
    long received = standing(replica).position().get(0).last();
    return rows(
            replica,
            """
            SELECT EXISTS (SELECT FROM pg_stat_wal_receiver),
              CASE WHEN pg_last_wal_replay_lsn() - '0/0' >= %s THEN 0 ELSE coalesce(
                abs(round(extract(epoch FROM now() - pg_last_xact_replay_timestamp()) * 1000)), -1)
              END
            """
                .formatted(written),
            row ->
                new Replica(
                    name,
                    row.getBoolean(1),
                    Math.max(0, written - received),
                    Duration.ofMillis(row.getLong(2))))
        .get(0);
  }

  /** One that goes away meanwhile stays a straggler, since it may just have been promoted. */
  @Override
  public Question<List<String>> stragglers(Connection primary) throws SQLException {
    List<Sender> behind =
        rows(
            primary,
            "SELECT pid, %s, pg_current_wal_flush_lsn() - '0/0' %s%s"
                    .formatted(NAME, STANDBYS, STREAMING)
                + " AND flush_lsn < pg_current_wal_flush_lsn()",
            row -> new Sender(row.getInt(1), row.getString(2), row.getLong(3)));
    if (behind.isEmpty()) {
      return same -> List.of();
    }
    long due = behind.stream().mapToLong(Sender::due).min().orElseThrow();
    return same -> {
      List<Integer> done =
          rows(
              same,
              "SELECT pid FROM pg_stat_replication WHERE flush_lsn - '0/0' >= " + due,
              row -> row.getInt(1));
      return behind.stream().filter(s -> !done.contains(s.pid())).map(Sender::name).toList();
    };
  }
}
