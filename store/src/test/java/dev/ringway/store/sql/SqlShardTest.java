package dev.ringway.store.sql;

import static dev.ringway.store.Records.assertHolds;
import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.Records.fill;
import static dev.ringway.store.Records.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.Entry;
import dev.ringway.store.Records;
import dev.ringway.store.Store;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.View;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.testing.Await;
import dev.ringway.testing.SqlServer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What every SQL dialect must do, races included. */
@ParameterizedClass
@ValueSource(strings = {"SQLITE", "POSTGRESQL", "MARIADB", "MYSQL"})
class SqlShardTest {
  @RegisterExtension static final Databases DATABASES = new Databases();

  @Parameter String kind;
  @TempDir Path temp;
  private Store store;
  private Member member;

  @BeforeEach
  void create() {
    store = Store.create(temp.resolve("cluster").toString(), List.of(node("a"), node("b")));
    StoreOptions options = StoreOptions.defaults().withLease(Duration.ofSeconds(1));
    member = Member.join(Backends.at(temp.resolve("cluster").toString(), options));
  }

  @AfterEach
  void close() {
    if (member != null) {
      member.close();
      store.close();
    }
  }

  @Test
  void keysAreBytesAndEveryValueAndExpirySurvivesAMove() {
    List<Entry> entries = new ArrayList<>();
    for (String key :
        List.of("", "k", "K", "k ", "k\0", "é", "e", "'; DROP TABLE ringway_data; --")) {
      entries.add(Entry.of(key, bytes(key)));
    }
    Random random = new Random(1);
    for (int size : new int[] {0, 1, 8192, 8193, 3_000_000, 3_000_000}) {
      byte[] key = new byte[Store.MAX_KEY_BYTES];
      byte[] value = new byte[size];
      random.nextBytes(key);
      random.nextBytes(value);
      entries.add(Entry.of(key, value).expiringAt(Instant.now().plusSeconds(3600)));
    }
    store.putAll(entries);
    store.add(node("c"));
    store.remove("a", "b");
    entries.sort(Comparator.comparing(Entry::key, Arrays::compareUnsigned));
    assertThat(store.scan().toList()).isEqualTo(entries);
    assertThat(store.get("")).contains(new byte[0]);
    assertThat(store.get("k ")).contains(bytes("k "));
  }

  @Test
  void theLastOfARepeatedKeyStaysAndAPutReplacesTheExpiry() {
    Entry expiring = Entry.of("k", bytes("1")).expiringAt(Instant.now().plusSeconds(60));
    store.putAll(List.of(expiring, Entry.of("k", bytes("2"))));
    assertThat(store.scan()).containsExactly(Entry.of("k", bytes("2")));
    assertThat(store.deleteAll(List.of(bytes("k"), bytes("k"), bytes("absent")))).isEqualTo(1);
  }

  @Test
  void aKeyThatExpiresInFlightNeverComesBack() {
    Map<String, String> model = fill(store, 600);
    Records.addHalfway(store, node("c"));
    Entry waiting = waitingEntry();
    Instant soon = Instant.now().plusMillis(50);
    source(waiting).put(epoch(), List.of(waiting.expiringAt(soon)));
    Await.until("it expires", () -> Instant.now().isAfter(soon));
    assertThat(store.get(waiting.key())).isEmpty();
    store.abort();
    model.remove(text(waiting.key()));
    assertHolds(store, model);
  }

  @Test
  void aSlowMoversCopyNeitherRevivesADeletedKeyNorOverwritesANewValue() {
    Map<String, String> model = fill(store, 600);
    Records.addHalfway(store, node("c"));
    Entry deleted = waitingEntry();
    store.delete(deleted.key());
    Entry overwritten = waitingEntry();
    store.put(overwritten.key(), bytes("new"));
    for (Entry late : List.of(deleted, overwritten)) {
      boolean copied =
          source(late)
              .database
              .run(
                  from ->
                      shard("c")
                          .database
                          .run(to -> new RowMover(from, to, epoch()).copy(List.of(late))));
      assertThat(copied).isFalse();
    }
    store.resume();
    model.remove(text(deleted.key()));
    model.put(text(overwritten.key()), "new");
    assertHolds(store, model);
  }

  @Test
  void aCrashBetweenCopyAndDeleteLeavesOneCopyAfterResume() {
    Map<String, String> model = withKeysOnBothNodes();
    store.resume();
    assertHolds(store, model);
  }

  @Test
  void anAbortWhileAKeyIsOnBothNodesLeavesOneCopy() {
    Map<String, String> model = withKeysOnBothNodes();
    store.abort();
    assertHolds(store, model);
  }

  @Test
  void aScanAcrossWholeChangesGivesEachKeyOnce() {
    Map<String, String> model = fill(store, 7000);
    Map<String, String> seen = new TreeMap<>();
    for (Iterator<Entry> scan = store.scan().iterator(); scan.hasNext(); ) {
      Entry entry = scan.next();
      assertThat(seen.put(text(entry.key()), text(entry.value()))).isNull();
      switch (seen.size()) {
        case 1 -> Records.addHalfway(store, node("c"));
        case 2500 -> store.resume();
        case 4500 -> store.remove("a");
        default -> {}
      }
    }
    assertThat(seen).isEqualTo(model);
  }

  @Test
  void aMemberThatSleptThroughAChangeIsTurnedAwayByTheShard() {
    Map<String, String> model = fill(store, 100);
    try (View asleep = member.enter();
        Store impatient = Store.open(temp.resolve("cluster").toString(), member.options())) {
      impatient.add(node("c"));
      List<Entry> write = List.of(Entry.of("key:1", bytes("stale")));
      assertThatThrownBy(() -> asleep.shard(0).put(asleep.epoch(), write))
          .isInstanceOf(NotAppliedException.class);
      assertThatThrownBy(() -> asleep.shard(0).get(asleep.epoch(), List.of(bytes("key:1"))))
          .isInstanceOf(NotAppliedException.class);
    }
    assertHolds(store, model);
  }

  @Test
  void theFenceWaitsForAWriteInFlight() {
    Entry entry = Entry.of("k", bytes("v"));
    Thread fence = new Thread(() -> shard("a").fence(9));
    shard("a")
        .database
        .run(
            session ->
                session.write(
                    1,
                    () -> {
                      new Rows(session).put(List.of(entry));
                      fence.start();
                      Await.pause(Duration.ofMillis(200));
                      assertThat(fence.isAlive()).isTrue();
                      return true;
                    }));
    Await.until("the fence is up", () -> !fence.isAlive());
    assertThatThrownBy(() -> shard("a").put(8, List.of(entry))).hasMessageContaining("epoch 9");
    assertThat(shard("a").get(9, List.of(entry.key())).get(0)).isPresent();
  }

  @Test
  void oneDatabaseServesOneNodeOfOneCluster() {
    String address = store.placement().nodes().get(0).address().orElseThrow();
    assertThatThrownBy(() -> store.add(Node.of("again").withAddress(address)))
        .hasMessageContaining("same server");
    assertThatThrownBy(
            () ->
                Store.create(
                    temp.resolve("other").toString(), List.of(Node.of("x").withAddress(address))))
        .hasMessageContaining("another cluster")
        .hasMessageNotContaining(SqlServer.PASSWORD);
    store.remove("a");
    store.add(Node.of("back").withAddress(address));
    assertThat(store.verify().ok()).isTrue();
  }

  @Test
  void keysMoveToAndFromAnEmbeddedShard() {
    Map<String, String> model = fill(store, 500);
    store.add(Node.of("embedded"));
    store.remove("a");
    assertHolds(store, model);
    store.remove("embedded");
    assertHolds(store, model);
  }

  /** Leaves a change unfinished with two keys copied but not deleted, and then deletes one. */
  private Map<String, String> withKeysOnBothNodes() {
    Map<String, String> model = fill(store, 600);
    Records.addHalfway(store, node("c"));
    Entry deleted = waitingEntry();
    shard("c").put(epoch(), List.of(deleted));
    assertThat(store.delete(deleted.key())).isTrue();
    model.remove(text(deleted.key()));
    shard("c").put(epoch(), List.of(waitingEntry()));
    Records.assertScans(store, model);
    return model;
  }

  private Entry waitingEntry() {
    return shard("b").entries(epoch(), null).items().stream()
        .filter(entry -> member.state().routing().locate(entry.key()).name().equals("c"))
        .findFirst()
        .orElseThrow();
  }

  private SqlShard source(Entry entry) {
    return shard(member.state().placement().locate(entry.key()).name());
  }

  private SqlShard shard(String name) {
    return (SqlShard) member.shards().of(member.refresh(), member.state().nodes().get(name));
  }

  private long epoch() {
    return member.refresh().epoch();
  }

  private Node node(String name) {
    return Node.of(name).withAddress(DATABASES.create(kind, temp));
  }
}
