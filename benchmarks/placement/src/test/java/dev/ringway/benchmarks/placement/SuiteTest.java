package dev.ringway.benchmarks.placement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Range;
import dev.ringway.Strategy;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

/** Checks that the benchmarks compare like with like and report it rightly. Nothing is timed. */
class SuiteTest {
  @Test
  void theKeysAreDistinctAndOfTheStatedLengths() {
    assertThat(Set.of(Workload.text(false))).hasSize(65_536).allMatch(key -> key.length() == 20);
    assertThat(Set.of(Workload.text(true))).hasSize(65_536);
    assertThat(Arrays.stream(Workload.text(true)).mapToInt(String::length).distinct().sorted())
        .hasSize(97)
        .startsWith(4)
        .endsWith(100);
  }

  @Test
  void theBaselinesWrittenHereGiveTheSameAnswersAsTheStrategies() {
    List<Node> nodes = Workload.nodes(100);
    for (List<String> pair :
        List.of(List.of("ring", "treemap"), List.of("redis-cluster", "redis-cluster-original"))) {
      Function<String, ?> ours = StringKeys.lookup(pair.get(0), nodes);
      Function<String, ?> theirs = StringKeys.lookup(pair.get(1), nodes);
      assertThat(Workload.text(true)).allMatch(key -> ours.apply(key).equals(theirs.apply(key)));
    }
  }

  @Test
  void theTablesNeedOnlyWhatTheSuiteMeasures() {
    assertThat(Tables.of(strategiesTwiceAsFast(), 17))
        .contains("`slots` against hash4j XXH3 + JumpBackHash, `byte[]` keys | 2.00 |")
        .contains("XXH3, `String` keys | 2.00 |")
        .contains("bytes per point | 17.0 |")
        .contains("ms to build | 0.0 |");
  }

  @Test
  void theChartIsWellFormedAndItsBarsAreInProportion() throws Exception {
    byte[] svg = Chart.of(strategiesTwiceAsFast()).getBytes(UTF_8);
    Document chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg));
    Function<Integer, String> width =
        bar ->
            chart
                .getElementsByTagName("rect")
                .item(bar)
                .getAttributes()
                .getNamedItem("width")
                .getNodeValue();
    assertThat(List.of(1, 2)).map(width).containsExactly("460", "230");
  }

  @Test
  void theFullestNodeIsMeasuredAgainstItsFairShare() {
    List<Range> ranges = List.of(new Range(0, 2, "a"), new Range(3, 3, "b"));
    List<Node> nodes = List.of(Node.of("a"), Node.of("b"));
    assertThat(BalanceTable.peakToFair(Strategy.slots().withSlots(4).place(nodes, ranges)))
        .isEqualTo(1.5);
  }

  private static Results strategiesTwiceAsFast() {
    Results results = new Results();
    Suite.cases()
        .forEach(
            c -> results.add(c, c.isPaired() ? 2 : Labels.isStrategy(c.subject()) ? 10 : 20, 0));
    return results;
  }
}
