package dev.ringway.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ringway.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The report in a real browser. With -Dringway.screenshots=FOLDER, pictures of it are kept. */
class PageTest {
  /** The part of the first map's painted pixels that are at full strength. */
  private static final String BRIGHT =
      """
      (() => {
        const canvas = document.querySelector("canvas");
        const alphas = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
            .data.filter((alpha, i) => i % 4 === 3 && alpha > 10);
        return alphas.filter((alpha) => alpha > 140).length / alphas.length;
      })()""";

  private static Browser browser;

  @TempDir Path folder;

  @BeforeEach
  void startBrowser() {
    if (browser == null) {
      browser = new Browser();
    }
  }

  @AfterEach
  void nothingFailedOrWasFetched() {
    if (browser != null) {
      assertThat(browser.complaints()).isEmpty();
      assertThat(browser.evaluate("performance.getEntriesByType('resource')")).isEmpty();
    }
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void pointingAtANodeLeavesOnlyItsShareOfTheRingBright() {
    JsonNode analysis = report("analyze --nodes a,b,c --points 8 --format json").json();
    browser.open(page(), 1200, "light");
    assertThat(browser.evaluate(BRIGHT).asDouble()).isGreaterThan(0.98);

    browser.point("tr[data-node='1']", 0.5, 0.5);

    assertThat(browser.evaluate(BRIGHT).asDouble())
        .isCloseTo(analysis.at("/nodes/1/share").asDouble(), within(0.02));
    assertThat(browser.evaluate("document.querySelector('figcaption').textContent").asText())
        .contains("b: ");
  }

  @Test
  void pointingAtTheMapMarksTheOwnersRow() {
    report("analyze --nodes a,b,c --strategy redis-cluster");
    browser.open(page(), 1200, "light");

    browser.point("canvas", 0.5, 0.9);

    assertThat(browser.evaluate("document.querySelector('tr.on th').textContent").asText())
        .isEqualTo("c");
  }

  @Test
  void exactlyTheSlotsThatMoveAreBright() {
    report("plan --nodes a,b,c --strategy slots --add d");

    browser.open(page(), 1200, "light");

    assertThat(browser.evaluate(BRIGHT).asDouble()).isCloseTo(0.25, within(0.01));
  }

  @Test
  void namesStayTextAndAddressesStayOut() throws IOException {
    List<String> names =
        List.of(
            "</script><script>document.title=1</script>",
            "\"><img/src=x/onerror=alert(1)>",
            "<!--{}$1&amp;'");
    Path nodes =
        Files.writeString(
            folder.resolve("nodes.csv"),
            names.stream()
                .map(name -> "\"" + name.replace("\"", "\"\"") + "\",redis://:hunter2@cache-host\n")
                .collect(Collectors.joining("", "name,address\n", "")));
    for (String command : List.of("analyze", "plan --remove " + names.get(0))) {
      report(command + " --nodes", nodes);
      browser.open(page(), 1200, "light");
      browser.point("tr[data-node='0']", 0.5, 0.5);

      assertThat(
              browser.evaluate(
                  "[...document.querySelectorAll('.placement tbody th')].map(th => th.textContent)"))
          .extracting(JsonNode::asText)
          .isEqualTo(names);
      assertThat(browser.evaluate("document.querySelectorAll('script, img').length").asInt())
          .isEqualTo(2);
      assertThat(browser.evaluate("document.querySelector('figcaption').textContent").asText())
          .contains(names.get(0));
      assertThat(Files.readString(page())).doesNotContain("hunter2", "cache-host");
    }
  }

  @Test
  void longNamesCanBeToldApartAndThePageNamesItsInput() throws IOException {
    String name = "sessions-production-europe-west-0%d.cache.internal:6379";
    Path nodes =
        Files.write(folder.resolve("pool.txt"), Stream.of(1, 2, 3).map(name::formatted).toList());
    report("plan --add " + name.formatted(4) + " --nodes", nodes);
    browser.open(page(), 1200, "light");

    assertThat(
            browser.evaluate(
                "[...document.querySelectorAll('.name, .clip')].filter(e => e.scrollWidth > e.clientWidth)"))
        .isEmpty();
    assertThat(browser.evaluate("document.querySelector('.receivers').textContent").asText())
        .startsWith("…04…");
    assertThat(browser.evaluate("document.querySelector('.origin').textContent").asText())
        .matches("Made from pool.txt on \\d{4}-\\d\\d-\\d\\d.");
  }

  @Test
  void barsAreAsLongAsTheirFiguresSay() {
    String widths =
        "[...document.querySelectorAll('%s .bar')].map(bar => parseFloat(bar.style.width))";
    report("plan --nodes a,b,c --strategy slots --add d");
    browser.open(page(), 1200, "light");
    JsonNode afterAndBefore = browser.evaluate(widths.formatted("tbody tr:first-child"));
    assertThat(afterAndBefore.get(0).asDouble() / afterAndBefore.get(1).asDouble())
        .isCloseTo(0.75, within(0.01));

    report("compare --nodes a,b,c,d,e,f,g,h");
    browser.open(page(), 1200, "light");
    assertThat(browser.evaluate(widths.formatted(".comparison td:nth-child(3)")))
        .filteredOn(width -> width.asDouble() >= 100)
        .hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "plan, 5, plan --points 24 --add f",
    "analyze, 3, analyze",
    "compare, 20, compare",
    "plan-slots, 30, plan --strategy slots --remove node-3 --add x",
    "plan-modulo, 3, plan --strategy modulo --add d",
    "plan-200, 200, plan --add new",
    "analyze-200, 200, analyze --clients 2"
  })
  void fitsADeskInLightAndAPhoneInDark(String name, int nodes, String command) throws IOException {
    report(
        command + " --nodes",
        IntStream.range(0, nodes)
            .mapToObj(i -> nodes < 9 ? "" + (char) ('a' + i) : "node-" + i)
            .collect(Collectors.joining(",")));

    for (String scheme : List.of("light", "dark")) {
      int width = scheme.equals("light") ? 1200 : 360;
      browser.open(page(), width, scheme);

      assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt()).isEqualTo(width);
      assertThat(
              browser
                  .evaluate(
                      "[...document.querySelectorAll('.scroll')].some(box => box.scrollWidth > box.clientWidth)")
                  .asBoolean())
          .isFalse();
      assertThat(
              browser
                  .evaluate("getComputedStyle(document.body).color.match(/\\d+/)[0] > 128")
                  .asBoolean())
          .isEqualTo(scheme.equals("dark"));
      if (nodes < 100) {
        assertThat(browser.evaluate(BRIGHT).asDouble()).isPositive();
      } else {
        assertThat(browser.evaluate("document.querySelectorAll('.histogram').length").asInt())
            .isEqualTo(2);
      }
      String pictures = System.getProperty("ringway.screenshots");
      if (pictures != null) {
        browser.screenshot(Path.of(pictures, name + "-" + scheme + ".png"));
      }
    }
  }

  private Run report(String command, Object... more) {
    List<Object> arguments = new ArrayList<>(List.of(command.split(" ", -1)));
    arguments.addAll(List.of(more));
    arguments.addAll(List.of("--html", page()));
    Run run = Run.ringway(arguments.toArray());
    run.ok();
    return run;
  }

  private Path page() {
    return folder.resolve("report.html");
  }
}
