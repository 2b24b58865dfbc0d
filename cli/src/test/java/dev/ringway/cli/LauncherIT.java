package dev.ringway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Docs;
import dev.ringway.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The launcher's own decisions, in a checkout of a few files. Its {@code mvn} only copies the jar
 * that this build made, and counts its calls; a build from a fresh clone is checked by CI.
 */
@Slow
class LauncherIT {
  private static final String RINGWAY = "PATH=\"$PWD/bin:$PATH\"; bin/link ";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void makeCheckout() throws IOException {
    Path checkout = Files.createDirectory(folder.resolve("my checkout"));
    Files.copy(
        Docs.root().resolve("ringway"),
        checkout.resolve("ringway"),
        StandardCopyOption.COPY_ATTRIBUTES);
    Files.copy(Path.of(System.getProperty("ringway.jar")), folder.resolve("built.jar"));
    shell = new Shell(folder);
    shell
        .run(
            """
            mkdir -p bin 'my checkout/core/src/main' 'my checkout/core/src/test'
            touch 'my checkout/pom.xml' 'my checkout/core/src/main/A.java'
            ln -s '../my checkout/ringway' bin/link
            printf '#!/bin/sh\\necho noise; echo >> ../builds; sleep 0.3; cp ../built.jar cli/target/ringway.jar' > bin/mvn
            chmod +x bin/mvn
            """)
        .ok();
  }

  @Test
  void buildsOnlyWhenTheJarIsMissingOrStaleAndKeepsStandardOutputClean() {
    Run first = shell.run(RINGWAY + "locate --nodes a, 'a key *'");
    assertThat(first.ok()).isEqualTo("a key *\ta\n");
    assertThat(first.err()).contains("building", "noise");

    assertThat(
            shell.run("touch 'my checkout/core/src/test/T.java'; " + RINGWAY + "--version").err())
        .isEmpty();
    assertThat(shell.run("rm 'my checkout/core/src/main/A.java'; " + RINGWAY + "--version").err())
        .contains("building");
  }

  @Test
  void twoCommandsInOnePipelineBuildOnce() {
    assertThat(shell.run(RINGWAY + "--version | bin/link locate --nodes a, --keys -").ok())
        .matches("ringway [\\d.]+.*\ta\n");
    assertThat(folder.resolve("builds")).hasSize(1);
  }

  @Test
  void aFailedBuildRunsNothingAndBlocksNoLaterOne() {
    Run failed = shell.run("mv built.jar away; " + RINGWAY + "--version");

    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("the build failed");
    assertThat(shell.run("mv away built.jar; " + RINGWAY + "--version").ok())
        .startsWith("ringway ");
  }

  @Test
  void becomesTheJavaOfJavaHomeWithItsOptions() {
    Run run =
        shell.run(
            "export JAVA_OPTS='-Xmx64m -Xlog:gc:stdout:pid'; "
                + RINGWAY
                + "--version & wait; echo \"[$!]\" >&2");

    assertThat(run.ok()).startsWith(run.err().lines().reduce("", (earlier, last) -> last));
    assertThat(shell.run("export JAVA_HOME=/nowhere; " + RINGWAY).failed())
        .contains("/nowhere/bin/java");
  }
}
