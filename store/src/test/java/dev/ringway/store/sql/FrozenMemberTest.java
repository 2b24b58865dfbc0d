package dev.ringway.store.sql;

import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.sql.Databases.sql;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.store.Entry;
import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.SqlServer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** To a server, a member behind a hop that holds its bytes back is a frozen one. */
@ParameterizedClass
@ValueSource(strings = {"POSTGRESQL", "MARIADB", "MYSQL"})
class FrozenMemberTest {
  @RegisterExtension static final Databases DATABASES = new Databases();
  private static final StoreOptions OPTIONS =
      StoreOptions.defaults().withLease(Duration.ofSeconds(2));
  private static final String CLUSTER = "the-cluster";
  private static final String MIDDLE = "the middle";
  private static final List<byte[]> KEY = List.of(bytes("k"));

  private final ExecutorService threads = Executors.newCachedThreadPool();
  @Parameter String kind;
  private String address;
  private Hop hop;
  private SqlShard healthy;
  private SqlShard frozen;

  @BeforeEach
  void create() {
    address = DATABASES.server(kind).newDatabase();
    hop = Hop.before(DATABASES.server(kind).process().port());
    healthy = DATABASES.shard(CLUSTER, address, OPTIONS, () -> 1);
    frozen =
        DATABASES.shard(
            CLUSTER,
            SqlServer.atPort(address, hop.port()),
            OPTIONS.withTimeout(Duration.ofMinutes(1)),
            () -> 1);
    healthy.claim(1);
    frozen.put(1, List.of(Entry.of("k", bytes("old"))));
  }

  @AfterEach
  void close() {
    threads.shutdownNow();
    if (hop != null) {
      hop.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"reading the marker", "sending a value", "about to commit"})
  void aFrozenWriterNeitherStopsTheFenceNorWritesAfterIt(String moment) throws Exception {
    CompletableFuture<Void> write =
        freezeAPut(
            switch (moment) {
              case "reading the marker" -> hop.holdReply(CLUSTER);
              case "sending a value" -> hop.holdRequest(MIDDLE);
              default -> hop.holdRequest("COMMIT" + (kind.equals("POSTGRESQL") ? "\0" : ";"));
            });
    healthy.fence(2);
    hop.heal();
    assertThatThrownBy(write::join).hasCauseInstanceOf(StoreException.class);
    assertThat(healthy.get(2, KEY).get(0)).contains(bytes("old"));
  }

  @Test
  void aWriterFrozenInMidStatementDoesNotStopAnotherWriterOfItsKey() throws Exception {
    CompletableFuture<Void> write = freezeAPut(hop.holdRequest(MIDDLE));
    healthy.put(1, List.of(Entry.of("k", bytes("new"))));
    hop.heal();
    write.exceptionally(ended -> null).join();
    healthy.fence(2);
  }

  @Test
  void aFrozenFenceDoesNotStopWriters() throws Exception {
    CompletableFuture<Void> held = hop.holdRequest("UPDATE ringway_shard");
    CompletableFuture<Void> fence = CompletableFuture.runAsync(() -> frozen.fence(2), threads);
    held.get(60, SECONDS);
    healthy.put(1, List.of(Entry.of("k", bytes("new"))));
    hop.heal();
    assertThatThrownBy(fence::join).hasCauseInstanceOf(StoreException.class);
  }

  @Test
  void aReaderFrozenInMidReplyStopsNobody() throws Exception {
    healthy.put(1, List.of(Entry.of("k", bytes("5ca1ab1e".repeat(1000)))));
    CompletableFuture<Void> held = hop.holdReply(kind.equals("POSTGRESQL") ? "3563613161" : "5ca1");
    CompletableFuture<?> read =
        CompletableFuture.supplyAsync(() -> frozen.entries(1, null), threads);
    held.get(60, SECONDS);
    healthy.put(1, List.of(Entry.of("k", bytes("new"))));
    healthy.fence(2);
    hop.heal();
    assertThatThrownBy(read::join).hasCauseInstanceOf(StoreException.class);
  }

  @Test
  void aFenceThatGivesUpLeavesNoLockWaitingAndEndsNoOtherProgram() throws SQLException {
    SqlShard impatient =
        DATABASES.shard(CLUSTER, address, OPTIONS.withTimeout(Duration.ofSeconds(2)), () -> 1);
    try (Connection other = DriverManager.getConnection(address);
        Statement statement = other.createStatement()) {
      other.setAutoCommit(false);
      statement.execute(
          "SELECT * FROM ringway_shard "
              + (kind.equals("POSTGRESQL") ? "FOR SHARE" : "LOCK IN SHARE MODE"));
      assertThatThrownBy(() -> impatient.fence(2)).isInstanceOf(StoreException.class);
      healthy.put(1, List.of(Entry.of("k", bytes("new"))));
      other.commit();
    }
  }

  /** MariaDB rolls the loser back, and would commit each statement that was sent after that. */
  @Test
  void noPartOfABatchThatLosesADeadlockLandsOutsideItsTransaction() throws Exception {
    List<Entry> batch = new ArrayList<>();
    for (String key : List.of("a", "k", "z")) {
      batch.add(Entry.of(key, bytes("late")));
    }
    SqlShard patient = DATABASES.shard(CLUSTER, address, StoreOptions.defaults(), () -> 1);
    healthy.put(1, List.of(Entry.of("a", bytes("old"))));
    try (Connection other = DriverManager.getConnection(address);
        Statement statement = other.createStatement()) {
      other.setAutoCommit(false);
      // The transaction that has done less is the one that loses.
      for (int i = 0; i < 20; i++) {
        statement.execute("INSERT INTO ringway_data VALUES ('other" + i + "', '', NULL)");
      }
      if (kind.equals("POSTGRESQL")) {
        statement.execute("SET deadlock_timeout = '1min'");
      }
      statement.execute("UPDATE ringway_data SET v = 'other' WHERE k = 'k'");
      CompletableFuture<Void> write =
          CompletableFuture.runAsync(() -> patient.put(1, batch), threads);
      Await.until("the batch waits for a row", this::someoneWaits);
      statement.execute("UPDATE ringway_data SET v = 'other' WHERE k = 'a'");
      Await.until("the batch waits again", this::someoneWaits);
      assertThat(healthy.get(1, List.of(bytes("z"))).get(0)).isEmpty();
      other.rollback();
      write.join();
    }
  }

  private boolean someoneWaits() {
    try {
      // MariaDB refreshes its table only when nobody has read it for a tenth of a second.
      Await.pause(Duration.ofMillis(120));
      return !sql(
              address,
              kind.equals("POSTGRESQL")
                  ? "SELECT 1 FROM pg_locks WHERE NOT granted"
                  : "SELECT 1 FROM information_schema.innodb_trx WHERE trx_state = 'LOCK WAIT'")
          .isEmpty();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Starts a batch that takes the row of k and then sends a long value, and waits for the trap. */
  private CompletableFuture<Void> freezeAPut(CompletableFuture<Void> trap) throws Exception {
    List<Entry> batch =
        List.of(
            Entry.of("k", bytes("late")),
            Entry.of("long", bytes("x".repeat(1 << 20) + MIDDLE.repeat(1 << 16))));
    CompletableFuture<Void> write = CompletableFuture.runAsync(() -> frozen.put(1, batch), threads);
    trap.get(60, SECONDS);
    return write;
  }
}
