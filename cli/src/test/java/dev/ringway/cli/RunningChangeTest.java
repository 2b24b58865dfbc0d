package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.cli.command.Subcommand;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunningChangeTest {
  @TempDir Path cluster;

  @Test
  void noCommandThatReadsAdvisesStoppingAChangeThatRunsWell() {
    ringway("init", cluster, "--nodes", "a,b,c").ok();
    String records =
        IntStream.range(0, 90).mapToObj(i -> "k" + i + ",v" + i).collect(Collectors.joining("\n"));
    piped(records, "load", cluster, "-").ok();
    String dump = ringway("dump", cluster).ok();
    Map<String, Run> runs = new LinkedHashMap<>();
    ChangeOptions watched =
        ChangeOptions.defaults()
            .withProgress(
                progress -> {
                  if (progress.movedKeys() > 0 && runs.isEmpty()) {
                    runs.put("status", ringway("status", cluster));
                    runs.put("verify", ringway("verify", cluster));
                    runs.put("drop", ringway("verify", cluster, "--drop-strays"));
                    runs.put("dump", ringway("dump", cluster));
                    runs.put("get", ringway("get", cluster, "k1"));
                    runs.put("plan", ringway("plan", "--cluster", cluster, "--add", "d"));
                    runs.put("analyze", ringway("analyze", "--cluster", cluster));
                  }
                });

    try (Store store = Store.open(cluster.toString())) {
      store.change(placement -> placement.without("a"), watched);
    }

    runs.forEach(
        (name, run) ->
            assertThat(run.out() + run.err())
                .as(name)
                .doesNotContain("resume", "abort", "discard"));
    assertThat(runs.get("status").ok()).contains("and running");
    assertThat(runs.get("verify").status()).isEqualTo(Subcommand.FAILED);
    assertThat(runs.get("verify").out()).contains("a change is running");
    assertThat(runs.get("drop").failed()).contains("a change is running");
    assertThat(runs.get("dump").ok()).isEqualTo(dump);
    assertThat(runs.get("get").ok()).isEqualTo("v1");
    assertThat(runs.get("plan").ok()).contains("Moved:");
    assertThat(runs.get("analyze").status()).isZero();
  }
}
