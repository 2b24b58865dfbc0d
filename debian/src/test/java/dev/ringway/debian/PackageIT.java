package dev.ringway.debian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import dev.ringway.testing.TextClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs the package under a temporary root, so that the machine stays as it is. */
class PackageIT {
  private static final String UNIT = "lib/systemd/system/ringway.service";
  private static final String JAVA_HOME = "JAVA_HOME=" + System.getProperty("java.home");

  @TempDir Path root;

  @BeforeEach
  void install() throws IOException {
    Programs.require("systemd-sysusers");
    assumeTrue(System.getProperty("user.name").equals("root"), "dpkg installs only for root");
    Files.createDirectories(root.resolve("var/lib/dpkg"));
    dpkg("--force-depends", "--install", System.getProperty("ringway.deb"));
  }

  @Test
  void itMakesItsUserHasAUnitThatSystemdAcceptsAndLeavesWhenPurged() {
    assertThat(root.resolve("etc/passwd")).content().contains("ringway:");
    String analyze = Programs.require("systemd-analyze");
    assertThat(
            Programs.run(
                List.of(
                    analyze,
                    "verify",
                    "--root=" + root,
                    "--recursive-errors=no",
                    "" + root.resolve(UNIT))))
        .isEmpty();

    dpkg("--purge", "ringway");
    assertThat(root.resolve("usr/share/ringway")).doesNotExist();
    assertThat(root.resolve("etc/default/ringway")).doesNotExist();
  }

  @Test
  void theUnitsCommandServesAClusterAndEndsWellAtSigterm() throws IOException {
    String start =
        Files.readAllLines(root.resolve(UNIT)).stream()
            .filter(line -> line.startsWith("ExecStart="))
            .findFirst()
            .orElseThrow()
            .substring("ExecStart=".length());
    Path settings = root.resolve("etc/default/ringway");
    String shipped = Files.readString(settings).replace("/var/lib", root + "/var/lib");
    try (RedisServer redis = RedisServer.start()) {
      String ringway = root + "/usr/bin/ringway";
      String cluster = root + "/var/lib/ringway/cluster";
      Programs.run(
          List.of("env", JAVA_HOME, ringway, "init", cluster, "--nodes", "a=" + redis.address()));
      try (ServerProcess service =
              ServerProcess.start(
                  (folder, port) -> {
                    Files.writeString(settings, shipped.replace("22121", "" + port));
                    String script = "set -a; . \"$0\"; exec \"$1\"" + start;
                    return List.of(
                        "env",
                        "-i",
                        "PATH=/usr/bin:/bin",
                        JAVA_HOME,
                        "sh",
                        "-c",
                        script,
                        "" + settings,
                        "" + root);
                  });
          TextClient client = new TextClient(service.port())) {
        assertThat(client.ask("SET k v\r\n")).isEqualTo("+OK\r\n");
        assertThat(redis.cli("GET", "k")).contains("v");
        assertThat(service.terminate()).isZero();
      }
    }
    assertThat(root.resolve("usr/share/ringway").toFile().list())
        .containsExactlyInAnyOrder("ringway", "ringway.jar");
  }

  private void dpkg(String... arguments) {
    List<String> command = new ArrayList<>(List.of(Programs.require("dpkg"), "--root=" + root));
    command.addAll(List.of("--log=" + root.resolve("dpkg.log"), "--force-script-chrootless"));
    command.addAll(List.of(arguments));
    Programs.run(command);
  }
}
