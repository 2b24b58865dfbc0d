package dev.ringway.store.sql;

import dev.ringway.store.StoreOptions;
import dev.ringway.store.folder.Ownership;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import org.sqlite.BusyHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/** SQLite, with a write-ahead log that is synced at every commit. Writers exclude each other. */
final class Sqlite implements Dialect {
  private static final String PREFIX = "jdbc:sqlite:";
  private static final int CACHE_KIB = 16 << 10;

  private final String url;
  private final Path file;

  Sqlite(ShardContext context) {
    this.url = context.address();
    String path = url.substring(PREFIX.length()).replaceFirst("\\?.*", "");
    this.file =
        path.startsWith("file:///")
            ? Path.of(URI.create(path))
            : Path.of(path.replaceFirst("^file:", ""));
    if (!file.isAbsolute()) {
      throw new IllegalArgumentException(
          context.says("needs an absolute path, which means the same file to every member"));
    }
  }

  @Override
  public Properties properties(StoreOptions options) {
    SQLiteConfig config = new SQLiteConfig();
    config.resetOpenMode(SQLiteOpenMode.CREATE);
    config.setBusyTimeout((int) options.timeout().toMillis());
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.setCacheSize(-CACHE_KIB);
    config.setGetGeneratedKeys(false);
    return config.toProperties();
  }

  /** SQLite's own handler backs off to 100 ms, and so starves a writer beside a busy one. */
  @Override
  public void initialize(Connection connection, StoreOptions options) throws SQLException {
    BusyHandler.setHandler(
        connection,
        new BusyHandler() {
          private long since;

          @Override
          protected int callback(int earlierCalls) {
            since = earlierCalls == 0 ? System.nanoTime() : since;
            LockSupport.parkNanos(300_000);
            return System.nanoTime() - since < options.timeout().toNanos() ? 1 : 0;
          }
        });
  }

  /** Asked before every use, since an open connection would go on writing to a deleted file. */
  @Override
  public Optional<Object> storage() {
    try {
      Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
      // Windows has no such key, and does not let an open file be deleted.
      return Optional.of(key == null ? file : key);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  @Override
  public boolean deletable() {
    return true;
  }

  /** SQLite gives its log the mode of the database's file, and as root its owner too. */
  @Override
  public void createDatabase() throws SQLException {
    try {
      Ownership.createFolders(Objects.requireNonNull(file.getParent()));
      Ownership.createFile(file);
    } catch (IOException e) {
      throw new SQLException(e.toString(), e);
    }
    try (Connection connection = new SQLiteConfig().createConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute("PRAGMA journal_mode = WAL");
    }
  }

  @Override
  public List<String> schema() {
    return List.of(
        "CREATE TABLE IF NOT EXISTS ringway_data"
            + " (k BLOB PRIMARY KEY, v BLOB NOT NULL, expires INTEGER) WITHOUT ROWID",
        PARTIAL_EXPIRY_INDEX,
        MARKER_TABLE);
  }

  @Override
  public String findTables() {
    return "SELECT 1 FROM sqlite_master WHERE name = 'ringway_shard'";
  }

  @Override
  public String identity(Database database) {
    try {
      return file.toRealPath().toString();
    } catch (IOException e) {
      return file.normalize().toString();
    }
  }

  @Override
  public Optional<Marker> begin(Session session, boolean exclusive, Duration patience)
      throws SQLException {
    session.execute("BEGIN IMMEDIATE");
    return session.marker();
  }

  @Override
  public String beginSnapshot() {
    return "BEGIN";
  }

  @Override
  public boolean busy(SQLException failure) {
    return failure.getErrorCode() == SQLiteErrorCode.SQLITE_BUSY.code;
  }

  @Override
  public List<String> damage(Session session) throws SQLException {
    List<String> findings = session.query("PRAGMA quick_check(1)", row -> row.getString(1));
    return findings.equals(List.of("ok")) ? List.of() : findings;
  }
}
