package dev.ringway.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Histories are written as {@code w|r VALUE START END}, with ? for an unknown end. */
class CheckerTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "r - 0 1, w a 2 3, r a 4 5, w - 6 7, r - 8 9",
        "w a 0 1, w b 2 9, r a 3 4, r b 5 6",
        "w a 0 5, w b 1 4, r a 6 7",
        "w a 0 1, w b 2 ?, r a 3 4, r b 90 91",
        "w a 0 1, w b 2 ?, r a 90 91",
        "w a 0 1, w - 2 ?, r a 3 4, w b 5 6, r - 7 8, r - 9 10"
      })
  void aHistoryThatOneRegisterCouldHaveGivenPasses(String history) {
    assertThat(Checker.violations(parse(history))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "w a 0 1, r - 2 3",
        "w a 0 1, w b 2 3, r a 4 5",
        "w a 0 1, w - 2 3, r a 4 5",
        "w a 0 1, w b 2 9, r b 3 4, r a 5 6",
        "r a 0 1, w a 2 ?",
        "w a 0 ?, r a 1 2, w b 3 4, r a 5 6",
        "w a 0 1, w - 2 ?, r - 3 4, w b 5 6, r - 7 8",
        "w a 0 1, w - 2 ?, r - 3 4, r a 5 6"
      })
  void aLostWriteAStaleReadOrAReturningKeyIsCaught(String history) {
    assertThat(Checker.violations(parse(history))).hasSize(1);
  }

  private static List<Operation> parse(String history) {
    return Arrays.stream(history.split(", ", -1))
        .map(text -> text.split(" ", -1))
        .map(
            c ->
                new Operation(
                    "k",
                    c[0].equals("w"),
                    c[1],
                    Long.parseLong(c[2]),
                    c[3].equals("?") ? Operation.UNKNOWN : Long.parseLong(c[3])))
        .toList();
  }
}
