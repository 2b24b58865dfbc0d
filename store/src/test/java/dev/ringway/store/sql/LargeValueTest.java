package dev.ringway.store.sql;

import static dev.ringway.store.sql.Databases.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Step;
import dev.ringway.store.Store;
import dev.ringway.store.StoreOptions;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The values are mostly zeros, which MariaDB's driver sends as two bytes each. */
class LargeValueTest {
  @RegisterExtension static final Databases DATABASES = new Databases();
  private static final int MIB = 1 << 20;

  @TempDir Path temp;
  private boolean limited;

  @AfterEach
  void restoreTheLimit() throws SQLException {
    if (limited) {
      limitPackets(16 * MIB);
    }
  }

  @ParameterizedTest
  @CsvSource({"POSTGRESQL, 64", "MARIADB, 16", "MYSQL, 16"})
  void aValueAtTheLimitGoesFromSqliteToAServerAndBackWhole(String kind, int mebibytes) {
    Entry entry =
        Entry.of(new byte[Store.MAX_KEY_BYTES], value(mebibytes * MIB))
            .expiringAt(Instant.now().plusSeconds(3600));
    try (Store store = create(Node.of("a"))) {
      store.put(entry);
      store.change(p -> p.withNodes(List.of(node("b", kind))), ChangeOptions.defaults());
      store.change(p -> p.withNodes(List.of(Node.of("c"))), ChangeOptions.defaults());
      assertThat(store.scan().toList().equals(List.of(entry))).isTrue();
    }
  }

  @Test
  void everySizeUpToThePacketLimitCanBePutAndOneByteMoreIsRefusedByName() throws SQLException {
    limitPackets(MIB);
    try (Store store = create(node("a", "MARIADB"))) {
      for (int size = MIB; size > 0; size -= 31 << 10) {
        store.put("k", value(size));
        assertThat(Arrays.equals(store.get("k").orElseThrow(), value(size))).isTrue();
      }
      assertThatThrownBy(() -> store.put("huge", value(MIB + 1)))
          .hasMessageContainingAll("node 'a'", "'huge'", "1,048,577", "max_allowed_packet");
      assertThat(store.get("huge")).isEmpty();
      limitPackets(2 * MIB);
      store.put("huge", value(MIB + 1));
    }
  }

  @Test
  void aBatchOfTheLongestKeysFitsASmallPacketLimit() throws SQLException {
    limitPackets(MIB);
    List<Entry> entries =
        IntStream.range(0, 1000)
            .mapToObj(i -> Entry.of("\0".repeat(Store.MAX_KEY_BYTES - 4) + (1000 + i), value(2000)))
            .toList();
    try (Store store = create(node("a", "MARIADB"))) {
      store.putAll(entries);
      store.change(p -> p.withNodes(List.of(node("b", "MARIADB"))), ChangeOptions.defaults());
      assertThat(store.deleteAll(entries.stream().map(Entry::key).toList())).isEqualTo(1000);
    }
  }

  @Test
  void theCheckRefusesAValueThatItsTargetCannotTake() throws SQLException {
    limitPackets(MIB);
    List<Node> target = List.of(node("b", "MARIADB"));
    try (Store store = create(Node.of("a"))) {
      store.put("huge", value(MIB + 1));
      assertThatThrownBy(() -> store.change(p -> p.withNodes(target), ChangeOptions.defaults()))
          .hasMessageContainingAll("node 'b'", "'huge'", "max_allowed_packet");
      assertThat(store.status().epoch()).isEqualTo(1);
    }
  }

  @Test
  void aValueWrittenAfterTheCheckIsNamedAndMovesOnceTheLimitIsRaised() throws SQLException {
    limitPackets(MIB);
    List<Node> target = List.of(node("b", "MARIADB"));
    AtomicBoolean written = new AtomicBoolean();
    try (Store store = create(Node.of("a"))) {
      ChangeOptions writingLate =
          ChangeOptions.defaults()
              .withProgress(
                  progress -> {
                    if (progress.step() == Step.CHECK
                        && !store.status().stable()
                        && !written.getAndSet(true)) {
                      store.put("huge", value(MIB + 1));
                    }
                  });
      assertThatThrownBy(() -> store.change(p -> p.withNodes(target), writingLate))
          .hasMessageContainingAll("node 'b'", "'huge'", "max_allowed_packet");
      limitPackets(2 * MIB);
      assertThat(store.get("huge").orElseThrow().length).isEqualTo(MIB + 1);
      assertThat(store.resume()).isPresent();
    }
  }

  private static byte[] value(int size) {
    byte[] value = new byte[size];
    for (int i = 0; i < size; i += 1021) {
      value[i] = (byte) (i / 1021);
    }
    return value;
  }

  private void limitPackets(int bytes) throws SQLException {
    sql(DATABASES.create("MARIADB", temp), "SET GLOBAL max_allowed_packet = " + bytes);
    limited = true;
  }

  private Store create(Node node) {
    String cluster = temp.resolve("cluster").toString();
    Store.create(cluster, List.of(node)).close();
    return Store.open(cluster, StoreOptions.defaults().withTimeout(Duration.ofMinutes(1)));
  }

  private Node node(String name, String kind) {
    return Node.of(name).withAddress(DATABASES.create(kind, temp));
  }
}
