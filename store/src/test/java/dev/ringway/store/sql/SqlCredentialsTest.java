package dev.ringway.store.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringway.Node;
import dev.ringway.store.Store;
import dev.ringway.testing.SqlServer;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SqlCredentialsTest {
  @TempDir Path temp;

  @ParameterizedTest
  @EnumSource
  void noFailureToConnectShowsThePassword(SqlServer.Kind kind) {
    try (SqlServer server = SqlServer.start(kind)) {
      String good = server.newDatabase();
      String wrong = good.replace(SqlServer.PASSWORD, "hunter2");
      for (String address :
          List.of(
              wrong,
              wrong.replace("127.0.0.1:", "127.0.0.1:port"),
              wrong.replace("//", "//me:hunter2@"),
              wrong.replaceFirst("jdbc:\\w+", "jdbc:unheard"))) {
        StringWriter trace = new StringWriter();
        catchThrowable(() -> create(address)).printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).contains("node 'a'").doesNotContain("hunter2");
      }
      assertThatThrownBy(() -> create(good.replace(SqlServer.PASSWORD, "${RINGWAY_TEST_UNSET}")))
          .hasMessageContaining("environment variable RINGWAY_TEST_UNSET");
      create(good.replace("jdbc:mariadb:", "jdbc:mysql:"));
    }
  }

  private void create(String address) {
    Store.create(temp.toString(), List.of(Node.of("a").withAddress(address))).close();
  }
}
