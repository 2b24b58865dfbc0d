package dev.ringway.cli.option;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Programs;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The defaults are only compared: nothing here opens a file or a port. */
class DaemonOptionsTest {
  @Test
  void underItsNameTheDefaultsAreThoseOfDebiansNutcrackerButOnLoopback() {
    DaemonOptions options = parse("--as-nutcracker", "-d");
    InetSocketAddress statistics = options.statistics().orElseThrow();

    assertThat(Programs.run(List.of(Programs.require("nutcracker"), "-h")))
        .contains(
            "configuration file (default: " + options.file().orElseThrow() + ")",
            "logging file (default: " + options.log().orElseThrow() + ")",
            "pid file (default: " + options.pidFile().orElseThrow() + ")",
            "port (default: " + statistics.getPort() + ")",
            "level (default: " + options.level() + ",");
    assertThat(statistics.getAddress().isLoopbackAddress()).isTrue();
    assertThat(parse("--as-nutcracker").pidFile()).isEmpty();
  }

  @Test
  void underItsOwnNameNothingIsOpenedUnasked() {
    DaemonOptions options = parse("-c", "pools.yml", "-d", "-a", "127.0.0.1");

    assertThat(options.statistics()).isEmpty();
    assertThat(options.log()).isEmpty();
    assertThat(options.pidFile()).isEmpty();
  }

  private static DaemonOptions parse(String... flags) {
    return CommandLine.populateCommand(new DaemonOptions(), flags);
  }
}
