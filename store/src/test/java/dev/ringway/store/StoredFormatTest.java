package dev.ringway.store;

import static dev.ringway.store.Records.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clusters stored in format 1, which every build must open whole. Never write them anew. */
class StoredFormatTest {
  @TempDir Path temp;

  @Test
  void aStableClusterWithAHistoryOpensWhole() throws IOException {
    try (Store store = open("stable")) {
      assertThat(store.placement().nodes())
          .containsExactly(Node.of("b", 2), Node.of("节点"), Node.of("d", 0.5));
      assertThat(store.placement().strategy())
          .hasToString("slots (hash xxh3, slots 16384, hash-tag {})");
      assertWhole(store);
      store.add(Node.of("e"));
      assertWhole(store);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aClusterStoppedInMidChangeCanBeResumedOrAborted(boolean resume) throws IOException {
    try (Store store = open("moving")) {
      assertThat(store.status().change().orElseThrow().step()).isEqualTo(Step.MOVE);
      assertThat((resume ? store.resume() : store.abort()).orElseThrow().movedKeys()).isPositive();
      assertThat(Records.names(store))
          .isEqualTo(resume ? List.of("a", "b", "c") : List.of("a", "b"));
      assertThat(store.placement().strategy()).hasToString("ring (hash murmur3, points 50)");
      assertWhole(store);
    }
  }

  /** What both clusters hold. */
  static List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    IntStream.range(0, 200)
        .forEach(i -> entries.add(Entry.of("user:{" + i + "}", bytes("value " + i))));
    entries.add(Entry.of(new byte[0], new byte[0]));
    entries.add(Entry.of(new byte[] {0, -1}, new byte[] {-1, 0}));
    entries.add(Entry.of("一致性", bytes("哈希")).expiringAt(Instant.parse("2999-01-01T00:00:00.001Z")));
    return entries;
  }

  private static void assertWhole(Store store) {
    assertThat(store.verify().ok()).isTrue();
    assertThat(store.scan()).containsExactlyInAnyOrderElementsOf(entries());
  }

  private Store open(String name) throws IOException {
    Path fixture = Path.of("src/test/resources/format-1", name);
    Path copy = temp.resolve(name);
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(fixture.relativize(file)));
      }
    }
    return Store.open(copy.toString());
  }
}
