package dev.ringway.store.sql;

import static dev.ringway.store.Records.assertHolds;
import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.sql.Databases.sql;
import static dev.ringway.testing.SqlServer.onHosts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Records;
import dev.ringway.store.Replication;
import dev.ringway.store.Replication.Role;
import dev.ringway.store.Store;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.SqlServer;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A primary and a real replica, with a hop between them that can hold the replica back. */
class SqlFailoverTest {
  @RegisterExtension static final Databases DATABASES = new Databases();
  private static final StoreOptions IMPATIENT =
      StoreOptions.defaults().withTimeout(Duration.ofSeconds(3));
  private static final String COUNT = "SELECT COUNT(*) FROM ringway_data";

  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  @TempDir Path folder;
  private SqlServer primary;
  private SqlServer replica;
  private Hop hop;

  @AfterEach
  void stopAll() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  @Test
  void aPromotedStandbyIsFollowedAndTheFormerPrimaryNeverTakenBack() throws SQLException {
    String database = replicate("POSTGRESQL");
    String address = onHosts(database, primary, replica) + "&targetServerType=primary";
    Store store = keep(Store.create(cluster(), List.of(Node.of("a").withAddress(address))));
    Map<String, String> model = Records.fill(store, 200);
    Await.until(
        "the standby has it all",
        () -> store.replication().get("a").replicas().equals(List.of(level(replica.host()))));
    assertThat(store.replication().get("a").server()).isEqualTo(primary.host());

    primary.process().kill();
    assertThat(store.replication().get("a"))
        .isEqualTo(new Replication(replica.host(), Role.REPLICA, List.of()));
    replica.promote();
    put(store, model, "after the promotion");

    primary.restart();
    Store newcomer = keep(Store.open(cluster()));
    put(newcomer, model, "after the return");
    assertHolds(store, model);
    assertThat(sql(database, COUNT)).containsExactly("200");
    assertThat(newcomer.status().nodes().get(0).problem()).isEmpty();
    assertThat(newcomer.replication().get("a").server()).isEqualTo(replica.host());
    assertThat(newcomer.replication().get("a").replicas())
        .singleElement()
        .matches(r -> !r.online());
  }

  /** MariaDB lets this test's user, an administrator, write on a read-only server. */
  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "MARIADB", "MYSQL"})
  void aSwitchoverInMidChangeLeavesTheDemotedServerAloneAndLosesNothing(String kind)
      throws SQLException {
    String database = replicate(kind);
    Node joiner = Node.of("b").withAddress(onHosts(database, replica, primary));
    Store store = keep(Store.create(cluster(), List.of(Node.of("a"))));
    Map<String, String> model = Records.fill(store, 300);
    Records.addHalfway(store, joiner);
    assertThat(store.replication().get("b").server()).isEqualTo(primary.host());
    assertThat(store.replication().get("b").replicas()).singleElement().matches(r -> r.online());
    String moved =
        sql(database, "SELECT MIN(%s) FROM ringway_data".formatted(keyText(kind))).get(0);

    primary.demote();
    try (Store newcomer = Store.open(cluster())) {
      assertThat(newcomer.status().nodes().get(1).problem().orElseThrow())
          .contains("takes no writes", primary.host() + " is read-only");
      assertThatThrownBy(() -> newcomer.abort(ChangeOptions.defaults().withDiscarded(List.of("b"))))
          .hasMessageContaining("need not be discarded");
    }
    replica.promote();
    store.put(moved, bytes("new"));
    model.put(moved, "new");
    assertThat(sql(database, COUNT + " WHERE v = 'new'")).containsExactly("0");
    if (!kind.equals("POSTGRESQL")) {
      // These have no timelines, so a change takes the former primary for a lagging replica.
      primary.follow(replica.process().port());
    }
    store.resume();

    assertHolds(store, model);
    assertThat(store.replication().get("b").server()).isEqualTo(replica.host());
  }

  /** The address lists the replica, or else the primary tells of it. */
  @ParameterizedTest
  @ValueSource(
      strings = {"POSTGRESQL listed", "POSTGRESQL streaming", "MARIADB listed", "MYSQL listed"})
  void nothingIsLetGoOfWhileAReplicaLacksIt(String setting) throws SQLException {
    String database = replicate(setting.split(" ", -1)[0]);
    String address = setting.endsWith("listed") ? onHosts(database, primary, replica) : database;
    if (setting.equals("POSTGRESQL listed")) {
      // An ordinary user is not shown how far a standby has come.
      sql(database, "CREATE ROLE plain LOGIN PASSWORD '" + SqlServer.PASSWORD + "'");
      sql(database, "GRANT ALL ON SCHEMA public TO plain");
      address = address.replace("user=tester", "user=plain");
    }
    SqlShard replicated = DATABASES.shard("c", address, IMPATIENT, () -> 1);
    SqlShard file = DATABASES.shard("c", DATABASES.create("SQLITE", folder), IMPATIENT, () -> 1);
    Await.until("the replica has the marker", () -> succeeds(() -> replicated.claim(1)));
    file.claim(1);
    file.put(1, List.of(Entry.of("arriving", bytes("1"))));
    replicated.put(1, List.of(Entry.of("leaving", bytes("2"))));
    Await.until("the replica has the row", () -> succeeds(() -> replicated.probe(file)));
    assertThat(replicated.replication().orElseThrow().replicas()).hasSize(1);

    hop.holdAll(Hop.Way.REPLIES);
    // As if by another mover. A failover would bring the row back.
    replicated.delete(1, List.of(bytes("leaving")));
    assertEachWaitsInVain(
        () -> file.handOver(2, replicated, List.of(bytes("arriving"))),
        () -> replicated.handOver(2, file, List.of(bytes("leaving"))),
        () -> replicated.fence(2));
    assertThat(file.get(2, List.of(bytes("arriving"))).get(0)).contains(bytes("1"));
    assertThat(replicated.replication().orElseThrow().replicas().get(0).lagBytes()).isNotZero();

    // The lagging replica takes over, with neither the copy nor the fence.
    primary.process().kill();
    hop.close();
    replica.promote();
    SqlShard promoted =
        DATABASES.shard("c", onHosts(address, primary, replica), IMPATIENT, () -> 2);
    assertThat(promoted.inspect().marker().orElseThrow().epoch()).isEqualTo(1);
    assertThat(file.handOver(2, promoted, List.of(bytes("arriving")))).isEqualTo(1);
    assertThat(promoted.get(2, List.of(bytes("arriving"))).get(0)).contains(bytes("1"));
  }

  /** Starts the servers, and returns the address of a database on the primary. */
  private String replicate(String kind) {
    primary = keep(SqlServer.startPrimary(SqlServer.Kind.valueOf(kind)));
    hop = keep(Hop.before(primary.process().port()));
    replica = keep(primary.startReplica(hop.port()));
    return primary.newDatabase();
  }

  private <T extends AutoCloseable> T keep(T opened) {
    started.push(opened);
    return opened;
  }

  private String cluster() {
    return folder.resolve("cluster").toString();
  }

  private static Replication.Replica level(String server) {
    return new Replication.Replica(server, true, 0, Duration.ZERO);
  }

  private static String keyText(String kind) {
    return kind.equals("POSTGRESQL") ? "convert_from(k, 'UTF8')" : "k";
  }

  private static void put(Store store, Map<String, String> model, String key) {
    store.put(key, bytes(key));
    model.put(key, key);
  }

  private static void assertEachWaitsInVain(Runnable... steps) {
    List<CompletableFuture<Void>> running =
        Stream.of(steps)
            .map(step -> CompletableFuture.runAsync(step, task -> new Thread(task).start()))
            .toList();
    for (CompletableFuture<Void> step : running) {
      assertThatThrownBy(step::join).hasMessageContaining("has a replica that is not up to date");
    }
  }

  private static boolean succeeds(Runnable step) {
    try {
      step.run();
      return true;
    } catch (NotAppliedException e) {
      return false;
    }
  }
}
