package dev.ringway.proxy.memcached;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerVersionTest {
  @ParameterizedTest
  @CsvSource({
    "1.4.25 Ubuntu, false",
    "1.5.22, false",
    "1.6.9, false",
    "UNKNOWN, false",
    "1.6.10, true",
    "1.6.18, true",
    "1.7.0, true",
    "1.10.0, true",
    "2.0.0, true"
  })
  void metaCommandsNeedVersionOneSixTen(String version, boolean meta) {
    assertThat(ServerConnections.hasMeta(version)).isEqualTo(meta);
  }
}
