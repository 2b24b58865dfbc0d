package dev.ringway.cli.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.SavedForm;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.records.Batches.Batch;
import dev.ringway.store.Entry;
import dev.ringway.testing.Await;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordFormatTest {
  private final List<String> records = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{u}:1,\"a, \"\"b\"\"\"\n键,\n007,1.10\n",
        "KEY;Value\n{u}:1;a, \"b\"\n;\n键;\n007;1.10\n",
        "Monthly export\nvalue\tkey\t\na, \"b\"\t{u}:1\t\n\t键\t\n1.10\t007\t\n",
        "key, value\n{u}:1,\"a, \"\"b\"\"\"\n键,\n007, 1.10\n",
        "key, value\n{u}:1, \"a, \"\"b\"\"\"\n键, \n007, 1.10\n",
        "{\"key\":\"{u}:1\",\"value\":\"a, \\\"b\\\"\"}\n {\"value\":\"\",\"keyBase64\":\"6ZSu\"}\n{\"key\":\"007\",\"value\":1.10}\n",
        "[\n{\"key\":\"{u}:1\",\n\"value\":\"a, \\\"b\\\"\"},\n{\"key\":\"键\",\"value\":\"\"},{\"key\":\"007\",\"valueBase64\":\"MS4xMA==\"}\n]\n"
      })
  void everyLayoutInEveryFormGivesTheSameRecords(String file) throws InterruptedException {
    for (SavedForm form : SavedForm.values()) {
      assertThat(read(form.save(file), null))
          .as("%s", form)
          .containsExactly("{u}:1=a, \"b\"", "键=", "007=1.10");
    }
  }

  @Test
  void cellsKeepTheirBlanksAndLineBreaks() throws InterruptedException {
    assertThat(read(" a ,1 \nb,\"two\r\nlines\"\n# c, 3\n", null))
        .containsExactly(" a =1 ", "b=two\r\nlines", "# c= 3");
    assertThat(read("a\t{\"x\":1,\"y\":2}\nb\t{\"x\":3,\"y\":4}\n", null))
        .startsWith("a={\"x\":1,\"y\":2}");
  }

  @Test
  void withAKeyColumnRowsAndObjectsAreStoredWhole() throws InterruptedException {
    assertThat(read("Staff,,\n,Name ,ID\n0,李,007\n", "id"))
        .containsExactly("007={\"column 1\":\"0\",\"Name\":\"李\",\"ID\":\"007\"}");
    assertThat(read("{\"in\": {\"id\": 1}, \"id\": 20, \"n\": [1.10, null]}", "id"))
        .containsExactly("20={\"in\":{\"id\":1},\"id\":20,\"n\":[1.10,null]}");
  }

  @Test
  void aRowThatMightBeNoRecordIsLoadedWithAWarning() throws InterruptedException {
    ByteArrayOutputStream err = new ByteArrayOutputStream();

    assertThat(read(SavedForm.CLEAN.save("id,name\n7,Ada\n", err), null))
        .containsExactly("id=name", "7=Ada");
    assertThat(read(SavedForm.CLEAN.save("Title,\na,1\n", err), null)).hasSize(2);
    assertThat(read(SavedForm.CLEAN.save("id,n\na,1\nTotal,1\n", err), "id")).hasSize(2);
    assertThat(err.toString(UTF_8))
        .contains(
            "if it is a header",
            "if it is a title",
            "line 3 is loaded as a record, but may be a row of totals");
  }

  @Test
  void anInterruptStopsTheLoadEvenWithABatchReady() {
    RecordFormat format = new RecordFormat(null, null, null, null, false);
    try (Batches batches = new Batches(SavedForm.CLEAN.save("a,1\n"), "-", format)) {
      Await.until(
          "the parser offers its batch",
          () ->
              Thread.getAllStackTraces().keySet().stream()
                  .anyMatch(
                      thread ->
                          thread.getName().equals("ringway-parser")
                              && thread.getState() == Thread.State.WAITING));

      Thread.currentThread().interrupt();

      assertThatThrownBy(batches::next).isInstanceOf(InterruptedException.class);
    }
  }

  static Stream<Arguments> faults() {
    String good = "{\"key\":\"a\",\"value\":\"1\"}\n";
    return Stream.of(
        arguments("a,\"1\n1\"\nb,2,3\nc,4\n", null, 1, "line 3: more than a key and a value"),
        arguments("a,1\n,2\n", null, 1, "line 2: the key is empty"),
        arguments("a,1\nb,\"open\nc,3\n", null, 1, "line 2: a quoted cell is never closed"),
        arguments("a,1\n" + "k".repeat(2049) + ",2\n", null, 1, "line 2: the key has 2,049 bytes"),
        arguments("a,1\nkey,value\nb,2\n", null, 0, "line 2: this looks like a header"),
        arguments("a;1,5\nb;2,5\n", null, 0, "--delimiter"),
        arguments(
            "id,a,b\n1,2,3\n4,5\n", "id", 1, "line 3: the header has 3 cells, but this row has 2"),
        arguments("nr,a\n1,2\nid,3\n", "id", 0, "line 3: this looks like a header"),
        arguments("id,a,a\n1,2,3\n", "id", 0, "two columns are called 'a'"),
        arguments("Title\nid,a\n1,2\n", "nr", 0, "line 2: no column 'nr' among 'id', 'a'"),
        arguments(good + "{\"key\":\"b\",\"val", null, 1, "line 2: the JSON ends too early"),
        arguments(
            good + "{\"key\":\"b\"\n" + good,
            null,
            1,
            "line 2: the object that starts here is unfinished"),
        arguments(good + "oops\n" + good, null, 1, "line 2: this is not valid JSON"),
        arguments(good + "{\"key\":\"b\"}", null, 1, "line 2: the object has no 'value'"),
        arguments(good + "{\"key\":\"b\",\"value\":\"2\",\"ttl\":5}", null, 1, "field 'ttl'"),
        arguments(good + "{\"key\":\"b\",\"value\":\"\\ud800\"}", null, 1, "half a character"),
        arguments(good + "{\"key\":\"b\",\"valueBase64\":\"!\"}", null, 1, "not Base64"),
        arguments(
            good + "{\"key\":\"b\",\"value\":\"\",\"expiresAt\":1700000000}",
            null,
            1,
            "with its zone"),
        arguments(good + "{\"key\":\"b\",\"value\":" + "[".repeat(5_000), null, 1, "past a limit"),
        arguments(good, "id", 0, "no field 'id'"));
  }

  @ParameterizedTest(name = "{3}")
  @MethodSource("faults")
  void aFaultIsNamedAfterEveryRecordBeforeIt(String file, String key, int before, String message) {
    assertThatThrownBy(() -> read(file, key))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
    assertThat(records).hasSize(before);
  }

  private List<String> read(String file, String key) throws InterruptedException {
    return read(SavedForm.CLEAN.save(file), key);
  }

  private List<String> read(TextFiles files, String key) throws InterruptedException {
    records.clear();
    try (Batches batches =
        new Batches(files, "-", new RecordFormat(key, null, null, null, false))) {
      for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
        for (Entry entry : batch.entries()) {
          records.add(new String(entry.key(), UTF_8) + "=" + new String(entry.value(), UTF_8));
        }
      }
    }
    return records;
  }
}
