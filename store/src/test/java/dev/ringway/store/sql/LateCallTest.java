package dev.ringway.store.sql;

import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.sql.Databases.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.store.Entry;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.NotAppliedException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A shard's epoch never goes back. The registry here always says epoch 1, as it did for a caller
 * who asked it and then froze, so the shard alone must refuse.
 */
@ParameterizedClass
@ValueSource(strings = {"SQLITE", "POSTGRESQL", "MARIADB", "MYSQL"})
class LateCallTest {
  @RegisterExtension static final Databases DATABASES = new Databases();
  private static final List<Entry> WRITE = List.of(Entry.of("k", bytes("v")));

  @Parameter String kind;
  @TempDir Path temp;
  private String address;
  private SqlShard shard;

  @BeforeEach
  void create() {
    address = DATABASES.create(kind, temp);
    shard = open("first");
  }

  @Test
  void noLateCallReopensAShardThatHasLeft() {
    shard.claim(2);
    shard.release(9);
    assertThatThrownBy(() -> shard.claim(2)).isInstanceOf(NotAppliedException.class);
    assertThatThrownBy(() -> shard.claim(9)).isInstanceOf(NotAppliedException.class);
    assertThatThrownBy(() -> shard.fence(4)).isInstanceOf(NotAppliedException.class);
    shard.release(3);
    assertThatThrownBy(() -> shard.claim(5)).isInstanceOf(NotAppliedException.class);
    assertThatThrownBy(() -> shard.put(6, WRITE)).isInstanceOf(NotAppliedException.class);
    assertThat(shard.inspect().marker()).isEmpty();
  }

  @Test
  void noLateCallDisturbsAShardThatWasClaimedAgain() {
    shard.claim(2);
    shard.release(9);
    shard.claim(11);
    assertThatThrownBy(() -> shard.claim(2)).isInstanceOf(NotAppliedException.class);
    shard.fence(4);
    shard.release(9);
    shard.claim(11);
    assertThat(shard.inspect().marker()).contains(new Marker(1, "first", "a", 11));
    assertThatThrownBy(() -> shard.put(6, WRITE)).isInstanceOf(NotAppliedException.class);
  }

  @Test
  void aLateClaimStaysRefusedAfterAnotherClusterHasComeAndGone() {
    SqlShard second = open("second");
    shard.claim(2);
    shard.release(9);
    second.claim(1);
    shard.release(9);
    assertThatThrownBy(() -> shard.fence(8)).hasMessageContaining("another cluster");
    second.put(1, WRITE);
    second.release(3);
    assertThatThrownBy(() -> shard.claim(5)).isInstanceOf(NotAppliedException.class);
    shard.claim(10);
    shard.requireIntact();
  }

  @Test
  void aShardWithOnlyTheFirstTwoTablesRemembersLeavingToo() throws SQLException {
    shard.claim(2);
    sql(address, "DROP TABLE IF EXISTS ringway_departure");
    shard.fence(4);
    shard.put(4, WRITE);
    shard.release(9);
    assertThatThrownBy(() -> shard.claim(2)).isInstanceOf(NotAppliedException.class);
  }

  @Test
  void aClaimThatRacesItsReleaseLeavesNoMarker() {
    shard.claim(1);
    shard.release(1);
    for (int round = 1; round <= 30; round++) {
      long epoch = 2L * round;
      CompletableFuture<Void> claim = CompletableFuture.runAsync(() -> shard.claim(epoch));
      shard.release(epoch + 1);
      claim.exceptionally(refused -> null).join();
      assertThat(shard.inspect().marker()).isEmpty();
    }
  }

  @Test
  void aLateSettleDeletesNothingOnAShardThatHasLeft() throws SQLException {
    shard.claim(1);
    shard.put(1, WRITE);
    sql(address, "UPDATE ringway_data SET expires = " + Instant.EPOCH.toEpochMilli());
    shard.release(9);
    assertThatThrownBy(() -> shard.settle(Map.of())).isInstanceOf(NotAppliedException.class);
    assertThat(sql(address, "SELECT COUNT(*) FROM ringway_data")).containsExactly("1");
  }

  @Test
  void aShardOfANewerFormatIsNeitherClaimedNorReleased() throws SQLException {
    shard.claim(2);
    sql(address, "UPDATE ringway_shard SET format = 2");
    assertThatThrownBy(() -> shard.claim(3)).hasMessageContaining("format 2");
    assertThatThrownBy(() -> shard.release(3)).hasMessageContaining("format 2");
    assertThat(shard.inspect().marker()).contains(new Marker(2, "first", "a", 2));
  }

  private SqlShard open(String cluster) {
    return DATABASES.shard(cluster, address, StoreOptions.defaults(), () -> 1);
  }
}
