package dev.ringway.store.sql;

import static dev.ringway.store.Records.assertHolds;
import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.sql.Databases.sql;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.store.Records;
import dev.ringway.store.Store;
import dev.ringway.testing.PgBouncer;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PgBouncerTest {
  @RegisterExtension static final Databases DATABASES = new Databases();

  @TempDir Path cluster;

  @Test
  void plainAddressesServeAndChangeInTransactionMode() {
    Map<String, String> model = new ConcurrentSkipListMap<>();
    try (PgBouncer pooler = PgBouncer.before(DATABASES.server("POSTGRESQL"), 3);
        Store store = Store.create(cluster.toString(), List.of(node("a", pooler)))) {
      CompletableFuture<?>[] writers =
          IntStream.range(0, 4)
              .mapToObj(
                  writer ->
                      CompletableFuture.runAsync(
                          () -> write(store, writer, model), task -> new Thread(task).start()))
              .toArray(CompletableFuture<?>[]::new);
      store.add(node("b", pooler));
      store.remove("a");
      CompletableFuture.allOf(writers).join();
      assertHolds(store, model);
    }
  }

  @Test
  void noSettingAndNoPreparedStatementIsLeftForThePoolersOtherClients() throws SQLException {
    try (PgBouncer pooler = PgBouncer.before(DATABASES.server("POSTGRESQL"), 1)) {
      Node node = node("a", pooler);
      try (Store store = Store.create(cluster.toString(), List.of(node))) {
        assertHolds(store, Records.fill(store, 100));
      }
      assertThat(
              sql(
                  node.address().orElseThrow(),
                  "SELECT name FROM pg_settings WHERE source = 'session' AND name NOT IN"
                      // The pooler sets these for each client.
                      + " ('application_name', 'client_encoding', 'DateStyle', 'TimeZone')"
                      + " UNION SELECT statement FROM pg_prepared_statements"))
          .isEmpty();
    }
  }

  private static void write(Store store, int writer, Map<String, String> model) {
    for (int i = 0; i < 100; i++) {
      String key = writer + ":" + i;
      store.put(key, bytes(key));
      model.put(key, key);
      assertThat(store.get(key)).contains(bytes(key));
    }
  }

  private static Node node(String name, PgBouncer pooler) {
    return Node.of(name).withAddress(pooler.newDatabase());
  }
}
