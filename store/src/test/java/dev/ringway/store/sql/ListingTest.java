package dev.ringway.store.sql;

import static dev.ringway.store.Records.assertHolds;
import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.Records.fill;
import static dev.ringway.store.sql.Databases.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.Entry;
import dev.ringway.store.Records;
import dev.ringway.store.Store;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListingTest {
  @RegisterExtension static final Databases DATABASES = new Databases();
  private static final String SKIPPED = "cannot be trusted";

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"SQLITE", "POSTGRESQL", "MARIADB", "MYSQL"})
  void expiringKeysWithALongPrefixInCommonAreAllListed(String kind) {
    Instant later = Instant.now().plusSeconds(3600);
    Random random = new Random(3);
    List<Entry> entries =
        IntStream.range(0, 6000)
            .mapToObj(
                i ->
                    Entry.of("p".repeat(1100) + i, bytes("v"))
                        .expiringAt(later.plusMillis(random.nextInt(100_000))))
            .toList();
    try (Store store = Store.create(cluster(), List.of(node("a", kind)))) {
      store.putAll(entries);
      assertThat(store.verify().keys()).isEqualTo(entries.size());
      assertThat(store.scan().count()).isEqualTo(entries.size());
      store.add(node("b", kind));
      assertThat(store.getAll(entries.stream().map(Entry::key).toList()))
          .allMatch(value -> value.isPresent());
    }
  }

  @Test
  void aChangeAScanAndVerifyEachNoticeAListingThatSkipsAKey() throws SQLException {
    Node a = node("a", "POSTGRESQL");
    try (Store store = Store.create(cluster(), List.of(a))) {
      Map<String, String> model = fill(store, 300);
      hideFromListings(a, "key:7");
      assertThatThrownBy(() -> store.scan().count()).hasMessageContainingAll("'a'", SKIPPED);
      assertThat(store.verify().nodes().get(0).problem().orElseThrow()).contains(SKIPPED);
      assertThatThrownBy(() -> store.add(Node.of("b"))).hasMessageContaining(SKIPPED);
      showAll(a);

      Records.addHalfway(store, Node.of("b"));
      hideFromListings(
          a,
          model.keySet().stream()
              .filter(key -> store.placement().with(Node.of("b")).locate(key).equals(a))
              .findFirst()
              .orElseThrow());
      assertThatThrownBy(store::resume).hasMessageContaining(SKIPPED);
      showAll(a);
      store.resume();
      assertHolds(store, model);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"SQLITE", "POSTGRESQL", "MARIADB", "MYSQL"})
  void writesAndExpiryBesideAListingRaiseNoAlarm(String kind) {
    try (Store store = Store.create(cluster(), List.of(node("a", kind)))) {
      fill(store, 1500);
      CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> churn(store));
      do {
        assertThat(store.scan().filter(entry -> entry.expiresAt().isEmpty())).hasSize(1500);
        assertThat(store.verify().ok()).isTrue();
      } while (!writer.isDone());
      writer.join();
    }
  }

  private static void churn(Store store) {
    Random random = new Random(5);
    for (int round = 0; round < 150; round++) {
      List<Entry> entries = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        entries.add(
            Entry.of("key:" + random.nextInt(1500) + "+", bytes("v"))
                .expiringAt(Instant.now().plusMillis(random.nextInt(200))));
      }
      store.putAll(entries);
      store.delete(entries.get(0).key());
    }
  }

  /** Makes a server that has a key, but leaves it out of any sorted result. */
  private static void hideFromListings(Node node, String key) throws SQLException {
    sql(
        node.address().orElseThrow(),
        "ALTER TABLE ringway_data RENAME TO whole; CREATE VIEW ringway_data AS SELECT * FROM whole"
            + (" WHERE k <> '" + key + "' OR current_query() NOT LIKE '%ORDER BY%'"));
  }

  private static void showAll(Node node) throws SQLException {
    sql(
        node.address().orElseThrow(),
        "DROP VIEW ringway_data; ALTER TABLE whole RENAME TO ringway_data");
  }

  private String cluster() {
    return temp.resolve("cluster").toString();
  }

  private Node node(String name, String kind) {
    return Node.of(name).withAddress(DATABASES.create(kind, temp));
  }
}
