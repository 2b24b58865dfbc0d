package dev.ringway.store.sql;

import static dev.ringway.store.sql.Databases.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.testing.SqlServer;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FullServerTest {
  @RegisterExtension static final Databases DATABASES = new Databases();

  @TempDir Path cluster;

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "MARIADB"})
  void aServerThatTakesNoMoreConnectionsIsNotTakenForLost(String kind) throws SQLException {
    boolean postgres = kind.equals("POSTGRESQL");
    String admin = DATABASES.server(kind).newDatabase();
    String password = "'" + SqlServer.PASSWORD + "'";
    sql(
        admin,
        postgres
            ? "CREATE USER guest PASSWORD " + password + "; GRANT ALL ON SCHEMA public TO guest"
            : "GRANT ALL ON `shard%`.* TO guest@'127.0.0.1' IDENTIFIED BY " + password);
    Node guest = Node.of("a").withAddress(admin.replace("tester", "guest"));
    Store.create(cluster.toString(), List.of(guest, Node.of("b"))).close();
    sql(
        admin,
        postgres
            ? "ALTER USER guest CONNECTION LIMIT 0"
            : "ALTER USER guest@'127.0.0.1' WITH MAX_USER_CONNECTIONS -1");

    try (Store store = Store.open(cluster.toString())) {
      assertThat(store.status().nodes().get(0).problem().orElseThrow()).contains("is busy");
      ChangeOptions discarding = ChangeOptions.defaults().withDiscarded(List.of("a"));
      assertThatThrownBy(() -> store.change(p -> p.without("a"), discarding))
          .isInstanceOf(StoreException.class);
      assertThat(store.placement().nodes()).hasSize(2);
    }
  }
}
