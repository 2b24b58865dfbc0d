package dev.ringway.store.sql;

import static dev.ringway.store.Records.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.store.Entry;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.NotAppliedException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A claim arrives late at a place where there is no shard: not yet, or no longer. */
class LateClaimTest {
  @RegisterExtension static final Databases DATABASES = new Databases();
  private static final StoreOptions OPTIONS = StoreOptions.defaults();

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "MARIADB", "MYSQL"})
  void aReleaseThatOvertakesTheFirstClaimShutsItOut(String kind) {
    SqlShard shard = DATABASES.shard("c", DATABASES.create(kind, temp), OPTIONS, () -> 2);
    shard.release(3);
    assertThatThrownBy(() -> shard.claim(2)).isInstanceOf(NotAppliedException.class);
    assertThat(shard.inspect().marker()).isEmpty();
  }

  @Test
  void aDeletedFileIsNotMadeAnew() {
    SqlShard shard = DATABASES.shard("c", DATABASES.create("SQLITE", temp), OPTIONS, () -> 9);
    assertThatThrownBy(() -> shard.claim(2)).isInstanceOf(NotAppliedException.class);
    assertThat(temp).isEmptyDirectory();
  }

  @Test
  void aFileMadeByAClaimThatFrozeAfterAskingTheRegistryTakesNoWrite() {
    AtomicInteger asked = new AtomicInteger();
    SqlShard shard =
        DATABASES.shard(
            "c",
            DATABASES.create("SQLITE", temp),
            OPTIONS,
            () -> asked.incrementAndGet() == 1 ? 2 : 9);
    assertThatThrownBy(() -> shard.claim(2)).isInstanceOf(NotAppliedException.class);
    assertThatThrownBy(() -> shard.put(6, List.of(Entry.of("k", bytes("v")))))
        .isInstanceOf(NotAppliedException.class);
  }
}
