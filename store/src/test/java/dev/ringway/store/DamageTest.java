package dev.ringway.store;

import static dev.ringway.store.Records.assertHolds;
import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.Records.fill;
import static dev.ringway.store.Records.nodes;
import static dev.ringway.store.Records.shardFiles;
import static dev.ringway.store.Records.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DamageTest {
  private static final ChangeOptions WITHOUT_A =
      ChangeOptions.defaults().withDiscarded(List.of("a"));

  @TempDir Path folder;
  private Map<String, String> model;
  private Placement placement;
  private Path fileOfA;

  @BeforeEach
  void create() throws IOException {
    try (Store store = Store.create(folder.toString(), nodes("a", "b", "c"))) {
      model = fill(store, 2000);
      placement = store.placement();
    }
    fileOfA = shardFiles(folder).get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "missing, lost its file",
    "empty, damaged",
    "garbage, damaged",
    "swapped, node 'b'",
    "newer, format 2"
  })
  void aBadShardFileIsReportedAndLeftAsItIs(String fault, String message) throws Exception {
    switch (fault) {
      case "missing" -> Files.delete(fileOfA);
      case "empty" -> Files.write(fileOfA, new byte[0]);
      case "garbage" -> Files.writeString(fileOfA, "not a database".repeat(500));
      case "swapped" ->
          Files.copy(shardFiles(folder).get(1), fileOfA, StandardCopyOption.REPLACE_EXISTING);
      default -> sql(fileOfA, "UPDATE ringway_shard SET format = 2");
    }
    byte[] before = Files.exists(fileOfA) ? Files.readAllBytes(fileOfA) : null;
    try (Store store = open()) {
      assertThatThrownBy(() -> store.get(keyOf("a"))).hasMessageContainingAll("node 'a'", message);
      assertThatThrownBy(() -> store.put(keyOf("a"), bytes("v"))).hasMessageContaining(message);
      assertThatThrownBy(() -> store.scan().count()).hasMessageContaining(message);
      assertThatThrownBy(() -> store.add(Node.of("d"))).hasMessageContaining(message);
      assertThatThrownBy(() -> store.remove("a")).hasMessageContaining(message);
      assertThat(store.get(keyOf("b"))).isPresent();
      assertThat(store.status().nodes().get(0).problem().orElseThrow()).contains(message);
      assertThat(store.verify().ok()).isFalse();
      assertThat(store.status().epoch()).isEqualTo(1);
    }
    assertThat(Files.exists(fileOfA) ? Files.readAllBytes(fileOfA) : null).isEqualTo(before);
  }

  @Test
  void aFileDeletedWhileOpenTakesNoMoreWrites() throws IOException {
    try (Store store = open()) {
      store.put(keyOf("a"), bytes("v"));
      Files.delete(fileOfA);
      assertThatThrownBy(() -> store.put(keyOf("a"), bytes("w")))
          .hasMessageContaining("lost its file");
    }
  }

  @Test
  void writesGoToABackupThatIsPutInPlaceWhileTheStoreIsOpen(@TempDir Path backups)
      throws IOException {
    Path backup = Files.copy(fileOfA, backups.resolve("a.db"));
    try (Store store = open();
        Store idle = open()) {
      idle.put(keyOf("a"), bytes("before"));
      store.put(keyOf("a"), bytes("before"));
      for (String suffix : List.of("", "-wal", "-shm")) {
        Files.delete(Path.of(fileOfA + suffix));
      }
      Files.copy(backup, fileOfA);
      store.put(keyOf("a"), bytes("after"));
      model.put(keyOf("a"), "after");
      // Letting go of the deleted file must not take the new one's log with it.
      assertThat(idle.get(keyOf("a"))).contains(bytes("after"));
    }
    try (Store store = open()) {
      assertHolds(store, model);
    }
  }

  @Test
  void verifyFindsDamageInsideAFile() throws IOException {
    byte[] content = Files.readAllBytes(fileOfA);
    Arrays.fill(content, content.length - 4096, content.length, (byte) 0xFF);
    Files.write(fileOfA, content);
    try (Store store = open()) {
      assertThat(store.verify().nodes().get(0).problem().orElseThrow()).contains("damaged");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'\"format\" : 1', '\"format\" : 3', upgrade",
    "'\"epoch\"', '\"x\"', damaged",
    "'{', '<', damaged",
    "UldQ, UldR, damaged"
  })
  void aNewerOrDamagedStateIsRefusedUntouched(String from, String to, String message)
      throws IOException {
    Path state = folder.resolve("cluster.json");
    String changed = Files.readString(state).replace(from, to);
    Files.writeString(state, changed);
    assertThatThrownBy(this::open).isInstanceOf(StoreException.class).hasMessageContaining(message);
    assertThat(state).hasContent(changed);
  }

  @Test
  void aLostNodeIsDroppedOnlyWhenToldAndTheLossIsStated() throws IOException {
    try (Store store = open()) {
      assertThatThrownBy(() -> store.change(p -> p.without("a"), WITHOUT_A))
          .hasMessageContaining("intact");
    }
    loseA();
    try (Store store = open()) {
      assertThat(store.change(p -> p.without("a"), WITHOUT_A).warnings())
          .singleElement()
          .asString()
          .contains("'a' are lost", "33.3%");
      assertHolds(store, model);
    }
  }

  @Test
  void aNodeLostDuringAChangeStartsAgainEmptyAndTheChangeGoesOn() throws IOException {
    try (Store store = open()) {
      Records.addHalfway(store, Node.of("d"));
    }
    Files.delete(fileOfA);
    try (Store store = open()) {
      assertThatThrownBy(store::resume).hasMessageContaining("lost its file");
      assertThatThrownBy(() -> store.resume(WITHOUT_A)).hasMessageContaining("would own keys");
      store.change(p -> p, WITHOUT_A);
      assertThat(store.resume()).isPresent();
      model
          .keySet()
          .removeIf(key -> placement.locate(key).name().equals("a") && store.get(key).isEmpty());
      assertThat(model.size()).isBetween(1200, 1500);
      assertHolds(store, model);
    }
  }

  @Test
  void strayKeysStayHiddenBlockAChangeThatWouldShowThemAndGoOnlyWhenTold() throws SQLException {
    String key = keyOf("b");
    sql(fileOfA, "INSERT INTO ringway_data VALUES (CAST('" + key + "' AS BLOB), x'00', NULL)");
    try (Store store = open()) {
      List<Stray> strays = new ArrayList<>();
      assertThat(store.verify(strays::add).ok()).isFalse();
      assertThat(strays)
          .map(s -> text(s.key()) + " " + s.node() + " " + s.owner())
          .containsExactly(key + " a b");
      Records.assertScans(store, model);
      assertThatThrownBy(() -> store.remove("b", "c")).hasMessageContainingAll("stray", key);
      assertThat(store.dropStrays(stray -> {})).isEqualTo(1);
      store.remove("b", "c");
      assertHolds(store, model);
    }
  }

  @Test
  void keysThatMoveWhileVerifyRunsAreNotCalledStrays() throws SQLException {
    String key = keyOf("b");
    sql(fileOfA, "INSERT INTO ringway_data VALUES (CAST('" + key + "' AS BLOB), x'00', NULL)");
    try (Store store = open();
        Store operator = open()) {
      List<String> strays = new ArrayList<>();
      Verification found =
          store.verify(
              stray -> {
                strays.add(text(stray.key()));
                operator.reweight("c", 5);
              });
      assertThat(strays).containsExactly(key);
      assertThat(found.strayKeys()).isEqualTo(1);
      assertThat(found.stable()).isFalse();
    }
  }

  @Test
  void aRemovedNodeKeepsItsFileIfStraysAreLeftInIt() throws SQLException {
    sql(
        fileOfA,
        "INSERT INTO ringway_data VALUES (CAST('" + keyOf("b") + "' AS BLOB), x'00', NULL)");
    try (Store store = open()) {
      assertThat(store.remove("a").warnings()).singleElement().asString().contains("1 stray key:");
      assertHolds(store, model);
    }
    assertThat(fileOfA).exists();
  }

  @Test
  void foreignFilesAmongTheLeasesAreIgnored() throws IOException {
    Files.write(folder.resolve("members/.DS_Store"), new byte[] {0, -1, -2});
    try (Store store = open()) {
      assertThat(store.status().members()).isEqualTo(1);
    }
  }

  private void loseA() throws IOException {
    Files.delete(fileOfA);
    model.keySet().removeIf(key -> placement.locate(key).name().equals("a"));
  }

  private Store open() {
    return Store.open(folder.toString());
  }

  private String keyOf(String node) {
    return model.keySet().stream()
        .filter(key -> placement.locate(key).name().equals(node))
        .findFirst()
        .orElseThrow();
  }

  private static void sql(Path file, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
