package dev.ringway.cli.command;

import static dev.ringway.cli.Run.piped;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.cli.Run;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
  @Test
  void tellsTheWholeStoryOfAWideTableWithNoKeyGiven() {
    String rows =
        IntStream.range(0, 400)
            .mapToObj(i -> "MA-L,%04X,Maker %d".formatted(i % 399, i % 7))
            .collect(Collectors.joining("\n"));

    Run run = piped("Registry,Assignment,Name\n" + rows, "demo", "-");

    assertThat(run.err()).contains("taking column 'Assignment'");
    assertThat(run.ok())
        .contains(
            "Loaded 400 records: 399 distinct keys, and 1 repeated key",
            "the ideal is 100 (25.06%)",
            "hash mod n would move");
    assertThat(run.out().lines().filter(line -> line.contains("intact: all 399 records")))
        .hasSize(3);
  }

  @Test
  void makesSomethingOfAnyText() {
    assertThat(piped("apple\npear, ripe\nplum\n", "demo", "-").ok()).contains("all 3 records");
    assertThat(piped("{\"name\":\"x\",\"id\":1}\n{\"name\":\"x\",\"id\":2}", "demo", "-").ok())
        .contains("all 2 records");
    assertThat(piped("", "demo", "-").refused()).contains("no records");
  }

  @Test
  void noticesARecordThatChanged(@TempDir Path folder) throws InterruptedException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Store store = Store.create(folder.resolve("cluster").toString(), Demo.NODES)) {
      Demo demo =
          new Demo(store, new Terminal(InputStream.nullInputStream(), out, out, false, false));
      demo.put(List.of(Entry.of("a", new byte[] {1}), Entry.of("b", new byte[] {2})));
      store.put("b", new byte[] {3});

      assertThat(demo.tell()).isFalse();
    }
    assertThat(out.toString(UTF_8)).contains("FAILED: 1 of 2 records read back intact");
  }
}
