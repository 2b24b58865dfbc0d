package dev.ringway.store;

import static dev.ringway.store.Records.assertHolds;
import static dev.ringway.store.Records.fill;
import static dev.ringway.store.Records.nodes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.store.change.Founding;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.Shard;
import dev.ringway.testing.Await;
import dev.ringway.testing.Interception;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each write to the registry is applied, and then reported as refused or as failed. */
class UncertainRegistryTest {
  private static final Interception.Rule HONEST = (method, real) -> real.proceed();

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aClusterIsFoundedAndChangedAllTheSame(boolean failing) {
    Backends backends = backends(lying(failing), HONEST);
    Founding.create(backends, Strategy.slots().place(nodes("a", "b")));
    try (Store store = new ClusterStore(Member.join(backends))) {
      Map<String, String> model = fill(store, 200);
      store.add(Node.of("c"));
      store.remove("a");
      assertThat(Records.names(store)).containsExactly("b", "c");
      assertHolds(store, model);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNewAddressGetsItsFence(boolean failing) throws IOException {
    Node moved = clusterWithACopiedShard();
    try (Store store = new ClusterStore(Member.join(backends(lying(failing), HONEST)))) {
      store.change(p -> p.withNodes(List.of(moved)), ChangeOptions.defaults());
      assertThat(epochOf("old.db")).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"resume", "abort", "apply", "any member"})
  void aFenceThatIsStillOwedIsRaisedBy(String remedy) throws IOException {
    Node moved = clusterWithACopiedShard();
    Interception.Rule dying =
        (method, real) -> {
          if (method.equals("fence")) {
            throw new IllegalStateException("died");
          }
          return real.proceed();
        };
    try (Store doomed = new ClusterStore(Member.join(backends(HONEST, dying)))) {
      assertThatThrownBy(
              () -> doomed.change(p -> p.withNodes(List.of(moved)), ChangeOptions.defaults()))
          .hasMessage("died");
      assertThat(doomed.status().stable()).isFalse();
      assertThat(doomed.verify().ok()).isFalse();
    }
    assertThat(epochOf("old.db")).isEqualTo(1);
    try (Store store = Store.open(location())) {
      switch (remedy) {
        case "resume" -> store.resume();
        case "abort" -> store.abort();
        case "apply" -> store.change(p -> p.withNodes(List.of(moved)), ChangeOptions.defaults());
        default -> Await.until("it is stable", () -> store.status().stable());
      }
      assertThat(epochOf("old.db")).isEqualTo(2);
      assertThat(store.placement().nodes()).containsExactly(moved);
      assertThat(store.verify().ok()).isTrue();
    }
  }

  private static Interception.Rule lying(boolean failing) {
    return (method, real) -> {
      Object result = real.proceed();
      if (!method.equals("replace") && !method.equals("create")) {
        return result;
      }
      if (failing) {
        throw new StoreException("the reply was lost");
      }
      return false;
    };
  }

  private Node clusterWithACopiedShard() throws IOException {
    Store.create(location(), List.of(Node.of("a").withAddress(address("old.db")))).close();
    Files.copy(temp.resolve("old.db"), temp.resolve("new.db"));
    return Node.of("a").withAddress(address("new.db"));
  }

  private long epochOf(String file) {
    try (Connection connection = DriverManager.getConnection(address(file));
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SELECT epoch FROM ringway_shard")) {
      return row.getLong(1);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  private String address(String file) {
    return "jdbc:sqlite:" + temp.resolve(file);
  }

  private String location() {
    return temp.resolve("cluster").toString();
  }

  private Backends backends(Interception.Rule registry, Interception.Rule shards) {
    Backends real = Backends.at(location(), StoreOptions.defaults());
    return new Backends(
        real.location(),
        real.folder(),
        real.options(),
        () -> Interception.of(Registry.class, real.registry().get(), registry),
        context -> Interception.of(Shard.class, real.shards().apply(context), shards));
  }
}
