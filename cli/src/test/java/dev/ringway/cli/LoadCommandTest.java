package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadCommandTest {
  @TempDir Path folder;
  private String cluster;

  @BeforeEach
  void createCluster() {
    cluster = folder.resolve("one").toString();
    ringway("init", cluster, "--nodes", "a,b").ok();
  }

  @Test
  void aDumpLoadsToTheSameBytesAndExpiries() {
    Random random = new Random(3);
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      byte[] bytes = new byte[1 + random.nextInt(200)];
      random.nextBytes(bytes);
      entries.add(Entry.of(bytes, (i + "\0\r\n\"\\\u2028\uFFFD😀").getBytes(UTF_8)));
      entries.add(Entry.of("键" + i, bytes).expiringAt(Instant.parse("2999-01-01T00:00:00.123Z")));
    }
    entries.add(Entry.of("empty", new byte[0]));
    String other = folder.resolve("two").toString();
    ringway("init", other, "--nodes", "x,y,z").ok();

    try (Store from = Store.open(cluster);
        Store to = Store.open(other)) {
      from.putAll(entries);
      piped(ringway("dump", cluster).ok(), "load", other, "-").ok();

      try (Stream<Entry> before = from.scan();
          Stream<Entry> after = to.scan()) {
        assertThat(after).hasSizeGreaterThan(395).containsExactlyElementsOf(before.toList());
      }
    }
  }

  @Test
  void repeatedKeysAreCountedAndTheLastValueStays() {
    ringway("put", cluster, "b", "stored before, so no repeat").ok();

    Run run = piped("a,1\nb,2\na,3\na,4\n", "load", cluster, "-", "--format", "json");

    assertThat(run.json().toString()).isEqualTo("{\"records\":4,\"repeatedKeys\":2}");
    assertThat(ringway("get", cluster, "a").ok()).isEqualTo("4");
  }

  @Test
  void aBadLineIsNamedWithWhatWasAndWasNotLoaded() {
    Run run = piped("key,value\na,1\n\nb,2\noops\nc,3\n", "load", cluster, "-");

    assertThat(run.refused())
        .contains(
            "line 5: expected a key and a value",
            "loaded 2 records, up to the one on line 4",
            "the rest was not");
    assertThat(ringway("dump", cluster).ok())
        .isEqualTo("{\"key\":\"a\",\"value\":\"1\"}\n{\"key\":\"b\",\"value\":\"2\"}\n");
  }

  @Test
  void aWideTableNeedsItsKeyNamed() {
    String table = "id,name,city\n7,Ada,London\n";

    assertThat(piped(table, "load", cluster, "-").refused())
        .contains("--key COLUMN from 'id', 'name', 'city'", "nothing was loaded");
    piped(table, "load", cluster, "-", "--key", "ID").ok();
    assertThat(ringway("get", cluster, "7").ok())
        .isEqualTo("{\"id\":\"7\",\"name\":\"Ada\",\"city\":\"London\"}");
  }

  @Test
  void headerAndDelimiterCanBeStated() {
    piped("id|name\n7|Ada\n", "load", cluster, "-", "--header", "--delimiter", "|").ok();
    piped("key,value\n", "load", cluster, "-", "--no-header").ok();

    assertThat(ringway("dump", cluster).ok())
        .isEqualTo("{\"key\":\"7\",\"value\":\"Ada\"}\n{\"key\":\"key\",\"value\":\"value\"}\n");
  }
}
