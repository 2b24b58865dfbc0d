package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records as databases and other programs export them. */
class ExportedRecordsTest {
  @TempDir Path cluster;

  @BeforeEach
  void createACluster() {
    ringway("init", cluster, "--nodes", "a").ok();
  }

  @Test
  void postgresEscapesAreUndoneQuotesStayAndNullsAreCounted() {
    String copy = "a\tone\\ntwo\nb\tD:\\\\new\nc\t\\N\nd\t\"q\"\ne\tNULL\nf\t\\\\N\\t\\101\n\\.\n";

    assertThat(load(copy, "--tsv", "postgres").ok())
        .isEqualTo("Loaded 5 records. Skipped 1 row with a null.\n");

    assertThat(values("a", "b", "d", "e", "f"))
        .containsExactly("one\ntwo", "D:\\new", "\"q\"", "NULL", "\\N\tA");
    ringway("get", cluster, "c").failed();
  }

  @Test
  void mysqlRowsKeepTheirCarriageReturnsAndTheirNullCells() {
    load(
            "id\tnote\tage\n1\ta\rb\\0\tNULL\nNULL\tx\t2\n2\tc\\\nd\t\n",
            "--tsv",
            "mysql",
            "--key",
            "id")
        .ok();

    assertThat(values("1", "2"))
        .containsExactly(
            "{\"id\":\"1\",\"note\":\"a\\rb\\u0000\",\"age\":null}",
            "{\"id\":\"2\",\"note\":\"c\\nd\",\"age\":\"\"}");
    ringway("get", cluster, "NULL").failed();
  }

  @Test
  void withoutTheFlagAnEscapeStaysAndIsWarnedOfHoweverLateItComes() {
    String tsv = "k1\tv\n".repeat(50_000) + "a\tx\\ny\n";

    assertThat(load(tsv).err()).contains("line 50001", "--tsv postgres");
    assertThat(values("a")).containsExactly("x\\ny");
    assertThat(load(tsv, "--tsv", "quoted").err()).isEmpty();
  }

  @Test
  void aTabSeparatedCellMayStartWithAQuotedWord() {
    load("a\t\"Low\" is an album\n").ok();
    load("b\t\"say \"\"hi\"\"\"\n").ok();

    assertThat(values("a", "b")).containsExactly("\"Low\" is an album", "say \"hi\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "part,cost/P1,2.5/P2,3|true",
        "user_id,city/x,Rome|true",
        "person,mail/Ada,a@b|true",
        "cat,Katze/dog,Hund|false",
        "k1,v1/k2,v2|false"
      })
  void aFirstRowThatLooksLikeAHeaderIsWarnedOf(String rows, boolean warned) {
    assertThat(load(rows.replace('/', '\n')).err().contains("--header")).isEqualTo(warned);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"_id":{"$oid":"00ab"},"n":1}                           | _id     | 00ab
          {"_id":{"$numberLong":"9007199254740993"}}              | _id     | 9007199254740993
          {"_id":{"$date":{"$numberLong":"17"}}}                  | _id     | 17
          {"_id":{"$binary":{"base64":"AQI=","subType":"00"}}}    | _id     | AQI=
          {"tags":[{"id":1}],"user":{"id":{"$oid":"u"},"x":{}}}   | user.id | u
          {"user":{"id":"nested"},"user.id":"flat"}               | user.id | flat
          """)
  void aKeyIsFoundInWrappersAndNestedFields(String object, String field, String key) {
    load(object, "--key", field).ok();

    assertThat(values(key)).containsExactly(object);
  }

  @Test
  void aCompoundKeyIsRefusedWithAPartToName() {
    assertThat(load("{\"_id\":{\"day\":1}}", "--key", "_id").refused())
        .contains("line 1", "'_id.day'");
  }

  private Run load(String text, String... flags) {
    return piped(text, Stream.concat(Stream.of("load", cluster, "-"), Stream.of(flags)).toArray());
  }

  private List<String> values(String... keys) {
    return Stream.of(keys).map(key -> ringway("get", cluster, key).ok()).toList();
  }
}
