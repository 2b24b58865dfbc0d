package dev.ringway.store.sql;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.BusyException;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.ShardContext;
import dev.ringway.store.spi.UnfitException;
import dev.ringway.store.text.KeyText;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A shard's pool of connections, made at first use. Thread-safe. */
final class Database implements AutoCloseable {
  private static final int CONNECTIONS = 10;

  /** Work on one connection. */
  interface Work<T> {
    T in(Session session) throws SQLException;
  }

  /** The work needs a new connection: to another server, or with the present settings. */
  private static final class Outdated extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Work on two databases nests, and only this one's is to be repeated. */
    private final transient Database database;

    Outdated(Database database, String problem) {
      super(problem);
      this.database = database;
    }
  }

  final ShardContext context;
  final Dialect dialect;
  private final PoolSource source;
  private final @Nullable Hosts hosts;
  private volatile @Nullable HikariDataSource pool;
  private @Nullable Object poolStorage;
  private boolean closed;

  Database(ShardContext context) {
    this.context = context;
    this.dialect = Dialect.of(context);
    StoreOptions options = context.options();
    Connector connector = new Connector(context, dialect);
    Hosts servers =
        dialect.log().map(log -> new Hosts(connector, log, options, this::retire)).orElse(null);
    this.hosts = servers;
    this.source =
        new PoolSource(
            servers != null ? servers::connect : () -> connector.connect("", options),
            dialect,
            options);
  }

  /** Returns the servers, unless the database is a file. */
  Optional<Hosts> hosts() {
    return Optional.ofNullable(hosts);
  }

  /** Runs work on a pooled connection. Any failure but that of a commit counts as not applied. */
  <T> T run(Work<T> work) {
    for (boolean repeated = false; ; repeated = true) {
      try {
        HikariDataSource connections = pool(storage());
        boolean borrowed = false;
        try (Session session = new Session(this, connections)) {
          borrowed = true;
          return work.in(session);
        } catch (SQLException e) {
          // The pool's other connections lead to the same dead server, and another may be alive.
          if (repeated || !borrowed || !Host.silence(e) || hosts == null || !hosts.several()) {
            throw e;
          }
          retire();
        }
      } catch (SQLException e) {
        throw failure(e);
      } catch (Outdated e) {
        if (!equals(e.database)) {
          throw e;
        }
        if (repeated) {
          throw context.refusal(String.valueOf(e.getMessage()), e);
        }
      }
    }
  }

  /**
   * Retires the connections, and returns what to throw so that the work is run on a new one.
   *
   * @param problem what to report if that does not help
   */
  RuntimeException renewConnections(String problem) {
    retire();
    return new Outdated(this, problem);
  }

  /** Takes no lock, since the pool's own thread calls it while the pool may be closing. */
  private void retire() {
    HikariDataSource connections = pool;
    if (connections != null) {
      connections.getHikariPoolMXBean().softEvictConnections();
    }
  }

  UnfitException tooLarge(byte[] key, long bytes, long limit) {
    return new UnfitException(
        context.says(
            String.format(
                Locale.ROOT,
                "cannot take the value of '%s', which has %,d bytes: raise its max_allowed_packet"
                    + " from %,d",
                KeyText.of(key),
                bytes,
                limit)));
  }

  /** Returns the answer of a query for one text. */
  String text(String sql) {
    return run(session -> session.query(sql, row -> row.getString(1)).get(0));
  }

  static String reason(SQLException e) {
    // The pool's own timeout says nothing, but it carries the driver's reason.
    Throwable reason = e.getCause() instanceof SQLException cause ? cause : e;
    return String.valueOf(reason.getMessage()).lines().findFirst().orElse("");
  }

  NotAppliedException failure(SQLException e) {
    String message = reason(e);
    SQLException root = e.getCause() instanceof SQLException cause ? cause : e;
    boolean readOnly = Hosts.READ_ONLY.equals(root.getSQLState());
    // A replica has the node's keys, so they must not be given up for lost.
    if (readOnly || dialect.busy(root)) {
      BusyException busy = new BusyException(message);
      busy.addSuppressed(e);
      return context.refusal((readOnly ? "takes no writes: " : "is busy: ") + message, busy);
    }
    boolean damaged = message.matches(".*(SQLITE_CORRUPT|SQLITE_NOTADB|no such table).*");
    return context.refusal((damaged ? "is damaged: " : "failed: ") + message, e);
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (pool != null) {
      pool.close();
    }
    hosts().ifPresent(Hosts::close);
  }

  private Object storage() {
    return dialect
        .storage()
        .orElseThrow(
            () ->
                context.refusal(
                    "has lost its file: put it back, or discard the node's keys if it is gone for good",
                    null));
  }

  private synchronized HikariDataSource pool(Object storage) throws SQLException {
    if (closed) {
      throw new SQLException("it is closed");
    }
    // Asked again, since another thread may have seen a later file than this one did.
    if (pool != null && !storage.equals(poolStorage) && !storage().equals(poolStorage)) {
      pool.close();
      pool = null;
    }
    if (pool == null) {
      poolStorage = storage();
      HikariConfig config = new HikariConfig();
      config.setDataSource(source);
      config.setPoolName("ringway-" + context.node().name());
      config.setMinimumIdle(1);
      config.setMaximumPoolSize(CONNECTIONS);
      config.setKeepaliveTime(Duration.ofSeconds(30).toMillis());
      config.setConnectionTimeout(Math.max(250, context.options().timeout().toMillis()));
      try {
        pool = new HikariDataSource(config);
      } catch (HikariPool.PoolInitializationException e) {
        throw new SQLException(e.getMessage(), e.getCause());
      }
    }
    return pool;
  }
}
