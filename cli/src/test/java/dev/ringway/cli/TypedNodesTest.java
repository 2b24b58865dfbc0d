package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nodes and edits as people type them. In the tables, {@code ~} stands for a line break. */
class TypedNodesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          p:~  servers:~   - h:1:1~%s                       | '   - h:2:3'         | h:2:3
          p:~  servers:~   - h:1:1 a~%s                     | '   - h:2:3 b'       | - h:2:3 b
          p:~  servers:~   - h:1:1~%s                       | '   - /s:2~   - h:3:1' | /s:2,h:3:1
          upstream u { hash $uri consistent; server h:1; %s } | server h:2 weight=3; | server h:2 weight=3;
          upstream u { hash $uri consistent; server h:1; %s } | server h:2 weight=3; | h:2 weight=3
          a 1~%s                                            | b 3                  | b 3
          name,weight~a,1~%s                                | b,3                  | b,3
          """)
  void anEditWrittenAsTheFileWritesAServerPlansTheSameAsTheEditedFile(
      String file, String line, String edit) throws IOException {
    Path before = write("before", file.formatted(""));
    Path after = write("after", file.formatted(line));

    assertThat(ringway("plan", "--nodes", before, "--add", edit))
        .isEqualTo(ringway("plan", "--nodes", before, "--to", after))
        .extracting(Run::status)
        .isEqualTo(0);
    assertThat(ringway("plan", "--nodes", after, "--remove", edit).ok())
        .isEqualTo(ringway("plan", "--nodes", after, "--to", before).ok());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          n.csv  | Host~a~b                                            | a b
          n.csv  | server,weight~a,1~b,2                               | a b
          n.csv  | host,port~a,1~a,2.0                                 | a:1 a:2
          n.csv  | name,host,server~a,x,y~b,x,y                        | a b
          n.txt  | host port~a 6379~b 6380                             | a:6379 b:6380
          n.json | [{"host":"a","port":1},{"name":"b","host":{}}]      | a:1 b
          n.yml  | global:~  x: 1~pools:~  p:~    servers:~     - h:1:1 | h:1
          n.yml  | pools:~  servers:~   - h:1:1                        | h:1
          n.conf | upstream u { least_conn; hash $uri consistent; server a; } | a
          n.conf | init_by_lua_block { t = {#x, "}", [=[}]]}]=]} -- it's }~ --[[~}]] }~upstream u { hash $uri consistent; server a; } | a
          """)
  void headersNestedPoolsAndLuaAreUnderstood(String name, String text, String nodes)
      throws IOException {
    JsonNode analysis = ringway("analyze", "--nodes", write(name, text), "--format", "json").json();

    assertThat(String.join(" ", analysis.get("nodes").findValuesAsText("name"))).isEqualTo(nodes);
  }

  @Test
  void whatWasProbablyNotMeantIsReadAsBeforeAndWarnedOf() {
    assertThat(piped("a 6379\nb 6380", "locate", "--nodes", "-", "--strategy", "slots", "k").err())
        .contains("look like ports");
    assertThat(piped("host\na", "locate", "--nodes", "-", "k").err()).contains("if it is a header");
    assertThat(ringway("locate", "--nodes", "a b", "k").err()).contains("one node");
    assertThat(ringway("locate", "--nodes", "a;b", "k").err()).contains("one node");
    assertThat(ringway("locate", "--nodes", "a", "b", "k").err()).contains("one node");
    assertThat(ringway("plan", "--nodes", "a,b", "--add", "h:6379:2").err()).contains("--weight");
    assertThat(ringway("init", folder, "--nodes", "h:6379,h:6380").err())
        .contains("SQLite", "redis://h:6379");
    assertThat(piped("a 1024\nb 2048", "locate", "--nodes", "-", "--strategy", "slots", "k").err())
        .isEmpty();
  }

  @Test
  void nginxObeysTheLastMethodAndKeepsHttpApartFromStream() {
    String both =
        "http { upstream u { hash $a consistent; server a; } }\nstream { upstream u { hash $b consistent; server b; } }";

    assertThat(piped(both, "locate", "--nodes", "-", "k").refused())
        .contains("'http/u', 'stream/u'");
    assertThat(piped(both, "locate", "--nodes", "-", "--upstream", "stream/u", "k").ok())
        .isEqualTo("k\tb\n");
    assertThat(
            piped(
                    "upstream u { hash $a consistent;\nip_hash; server a; }",
                    "analyze",
                    "--nodes",
                    "-")
                .refused())
        .contains("line 2", "'ip_hash'");
  }

  @Test
  void everyEditTakesCommas() {
    ringway("init", folder, "--nodes", "a,b,c,d").ok();

    assertThat(
            ringway("plan", folder, "--weight", "a=2,b=0,5", "--remove", "c,d", "--format", "json")
                .json()
                .at("/after/nodes")
                .findValuesAsText("weight"))
        .containsExactly("2.0", "0.5");
    assertThat(ringway("remove", folder, "a,b", "--format", "json").json().findValuesAsText("name"))
        .containsExactly("c", "d");
  }

  @Test
  void aClusterIsPlannedAsApplyWouldChangeItAndCanBeCompared() {
    ringway("init", folder, "--nodes", "a,b,c", "--hash-tag", "{}").ok();

    JsonNode plan =
        ringway("plan", "--cluster", folder, "--strategy", "ring", "--format", "json").json();

    assertThat(plan.at("/after/settings/hash-tag").asText()).isEqualTo("{}");
    assertThat(plan.get("moved").asDouble())
        .isCloseTo(
            ringway("apply", folder, "--strategy", "ring", "--dry-run", "--format", "json")
                .json()
                .get("moved")
                .asDouble(),
            within(0.01));
    assertThat(ringway("analyze", folder)).isEqualTo(ringway("analyze", "--cluster", folder));
    assertThat(ringway("compare", folder).ok())
        .isEqualTo(ringway("compare", "--nodes", "a,b,c", "--hash-tag", "{}").ok());
    assertThat(ringway("analyze", "a,b").refused()).contains("--nodes");
    assertThat(ringway("plan", folder, "--strategy", "ketama").refused())
        .contains("twemproxy", "spymemcached");
  }

  @Test
  void zonesComeFromFilesAndFlagsAndOutliveAListThatHasNone() throws IOException {
    Path cluster = folder.resolve("cluster");
    ringway("init", cluster, "--nodes", write("n.csv", "name,zone~a,east~b,west")).ok();
    ringway("add", cluster, "c", "--zone", "north").ok();

    assertThat(
            ringway("apply", cluster, "--nodes", "b,c", "--format", "json")
                .json()
                .findValuesAsText("zone"))
        .containsExactly("west", "north");
  }

  @Test
  void putTakesATimeToLive() {
    ringway("init", folder, "--nodes", "a").ok();
    Instant start = Instant.now().minusMillis(1);

    ringway("put", folder, "k", "v", "--ttl", "2h").ok();

    assertThat(
            Instant.parse(ringway("dump", folder).json().get("expiresAt").asText())
                .minus(Duration.ofHours(2)))
        .isBetween(start, Instant.now());
    assertThat(ringway("put", folder, "k", "v", "--ttl", "0").refused()).contains("above 0");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('~', '\n'));
  }
}
