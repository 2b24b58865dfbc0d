package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Await;
import dev.ringway.testing.Programs;
import dev.ringway.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packaged jar as a process of its own, copied out of the checkout. */
@Slow
class JarIT {
  private static final String RINGWAY =
      "\"$JAVA_HOME/bin/java\" -Djava.io.tmpdir=tmp -jar ringway.jar ";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void copyTheJar() throws IOException {
    Files.copy(Path.of(System.getProperty("ringway.jar")), folder.resolve("ringway.jar"));
    Files.createDirectory(folder.resolve("tmp"));
    shell = new Shell(folder);
  }

  @Test
  void theDemoRunsWithoutAWarningAndLeavesNothingBehind() {
    Run run = shell.run(RINGWAY + "demo");

    assertThat(run.ok().lines().filter(line -> line.contains("intact: all 30,000 records")))
        .hasSize(3);
    assertThat(run.err().lines())
        .allMatch(line -> line.contains("%"), "progress, on a slow machine");
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
  }

  @Test
  void argumentsFileNamesAndOutputAreUtf8InTheCLocale() {
    Run run =
        shell.run(
            "printf '甲\\n乙\\n' > 节点.txt; LC_ALL=C "
                + RINGWAY
                + "locate --nodes 节点.txt 一致性; s=$?; rm 节点.txt; exit $s");

    assertThat(run.ok()).isEqualTo(ringway("locate", "--nodes", "甲,乙", "一致性").ok());
    assertThat(shell.run(RINGWAY + "locate --nodes a,b \"$(printf 'caf\\351')\"").refused())
        .contains("argument 4 is not UTF-8");
  }

  @Test
  void headEndsTheCommandQuietly() {
    Run run =
        shell.run(
            "yes 2>/dev/null | { "
                + RINGWAY
                + "locate --nodes a, --keys -; echo $? >&2; } | head -n 1");

    assertThat(run).isEqualTo(new Run(0, "y\ta\n", "0\n"));
  }

  @Test
  void keysStreamThroughAHeapFarSmallerThanThey() {
    Run run =
        shell.run(
            "seq 10000000 | "
                + RINGWAY.replace("-jar", "-Xmx32m -jar")
                + "analyze --nodes a,b --keys -");

    assertThat(run.ok()).contains("counted on your 10,000,000 keys");
  }

  @ParameterizedTest
  @CsvSource({"compare, 400", "analyze, 10000", "plan --add new, 10000"})
  void manyNodesFitASmallHeap(String command, int nodes) {
    String java = RINGWAY.replace("-jar", "-Xmx128m -jar");

    assertThat(shell.run("seq " + nodes + " | " + java + command + " --nodes -").ok())
        .contains("fair share");
  }

  @Test
  void aRecordTooLargeForTheHeapIsRefusedByItsLine() {
    ringway("init", folder.resolve("cluster"), "--nodes", "a").ok();
    String rows = "{ printf 'a,1\\nb,\"open\\n'; seq -f '%.0f,value' 4000000; } 2>/dev/null | ";

    assertThat(
            shell.run(rows + RINGWAY.replace("-jar", "-Xmx64m -jar") + "load cluster -").refused())
        .contains("line 2", "64 MiB");
  }

  @Test
  void aSignalStopsAChangeInAStateThatResumes() throws IOException, InterruptedException {
    Path cluster = folder.resolve("cluster");
    ringway("init", cluster, "--nodes", "a,b").ok();
    piped(
            IntStream.range(0, 20_000).mapToObj(i -> i + ",v\n").collect(Collectors.joining()),
            "load",
            cluster,
            "-")
        .ok();
    Process add = shell.start("exec " + RINGWAY + "add cluster c --rate 50");
    try {
      Await.until(
          "keys move",
          () ->
              Run.parse(ringway("status", cluster, "--format", "json").out())
                      .at("/nodes/2/keys")
                      .asLong()
                  > 0);

      // Ctrl-C takes the same path, but a process started in the background ignores it.
      Programs.signal(add, "TERM");

      assertThat(add.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(Files.readString(folder.resolve("err")))
          .contains("interrupted", "ringway resume cluster");
    } finally {
      add.destroyForcibly();
    }
    ringway("resume", cluster).ok();
    assertThat(ringway("verify", cluster).ok()).contains("OK: 20,000 keys");
  }
}
