package dev.ringway.peers;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Range;
import dev.ringway.Router;
import dev.ringway.Strategy;
import dev.ringway.testing.Docs;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SwitchingPageTest {
  @Test
  void thePageShowsTheseExamples() {
    Docs.assertExamplesAreIn("docs/switching.md", SwitchingPageTest.class);
  }

  @Test
  void aNewMasterTakesItsThirdFromTheFullest() {
    Placement cluster =
        Strategy.named("redis-cluster")
            .place(
                List.of(Node.of("a"), Node.of("b")),
                List.of(new Range(0, 11_999, "a"), new Range(12_000, 16_383, "b")));
    List<Movement.Transfer> plan =
        Movement.between(cluster, cluster.with(Node.of("c"))).transfers();

    assertThat(plan).containsExactly(new Movement.Transfer(6539, 11_999, "a", "c"));
  }

  @Test
  void eachOrderIsInItsCustomersDatabaseAlone(@TempDir Path folder) throws SQLException {
    List<Node> nodes =
        Stream.of("orders-1", "orders-2", "orders-3")
            .map(name -> Node.of(name).withAddress("jdbc:sqlite:" + folder.resolve(name + ".db")))
            .toList();
    Map<String, HikariDataSource> pools =
        nodes.stream().collect(toMap(Node::name, node -> open(node)));
    Router<HikariDataSource> databases =
        Router.of(Strategy.rendezvous().place(nodes), node -> pools.get(node.name()));
    try {
      for (HikariDataSource pool : pools.values()) {
        try (Connection connection = pool.getConnection();
            Statement create = connection.createStatement()) {
          create.execute("CREATE TABLE orders (customer TEXT, item TEXT)");
        }
      }
      addOrder(databases, "customer-7", "teapot");
      List<String> customers = new Draws(1).keys(20, "abc");
      for (String customer : customers) {
        addOrder(databases, customer, "cup");
      }

      Map<String, String> found = new HashMap<>();
      for (Node node : nodes) {
        try (Connection connection = pools.get(node.name()).getConnection();
            Statement select = connection.createStatement();
            ResultSet rows = select.executeQuery("SELECT customer FROM orders")) {
          while (rows.next()) {
            found.merge(rows.getString(1), node.name(), String::concat);
          }
        }
      }
      assertThat(found)
          .hasSize(21)
          .containsKey("customer-7")
          .containsAllEntriesOf(Draws.owners(databases.placement(), customers));
      assertThat(found.values()).containsAll(pools.keySet());
    } finally {
      pools.values().forEach(HikariDataSource::close);
    }
  }

  static HikariDataSource open(Node node) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(node.address().orElseThrow());
    return pool;
  }

  static void addOrder(Router<HikariDataSource> databases, String customer, String item)
      throws SQLException {
    try (Connection connection = databases.route(customer).getConnection();
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO orders VALUES (?, ?)")) {
      insert.setString(1, customer);
      insert.setString(2, item);
      insert.executeUpdate();
    }
  }
}
