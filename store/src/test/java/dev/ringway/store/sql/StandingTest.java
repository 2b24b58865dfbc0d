package dev.ringway.store.sql;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0-1-7,1-2-3     | 0-9-8,1-2-3     | true
          0-1-7,1-2-3     | 0-1-9           | false
          A:1-7           | A:1-9, B:1      | true
          A:1-7           | A:1-5:7-9       | false
          A:1-5:7         | A:1-9           | true
          A:1-7, B:1      | A:1-9           | false
          A:1-7:batch:1-2 | A:1-7           | false
          A:1-7:batch:1-2 | A:1-7:batch:1-3 | true
          """)
  void aReplicaHasCaughtUpOnlyIfItLacksNoTransaction(String primary, String replica, boolean has) {
    assertThat(at(replica).hasReached(at(primary))).isEqualTo(has);
  }

  private static Standing at(String gtids) {
    String written = gtids.replaceAll("([AB])", "0000000$1-1111-2222-3333-444444444444");
    return new Standing("", false, 0, MariaDbLog.position(written));
  }
}
