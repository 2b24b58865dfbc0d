package dev.ringway.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Await;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void aScreenGetsABarWithAnEstimateThatIsWipedWithoutLosingAnInterrupt() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    AtomicLong done = new AtomicLong();

    try (Progress progress = new Progress("Moving", new PrintStream(err, true, UTF_8), true)) {
      Await.until(
          "the bar has an estimate",
          () -> {
            progress.update(done.incrementAndGet(), 10_000);
            return err.toString(UTF_8).matches("(?s).*\rMoving .*/10000 \\(\\S+ / \\d+:.*");
          });
      Thread.currentThread().interrupt();
    }

    assertThat(Thread.interrupted()).isTrue();
    assertThat(err.toString(UTF_8)).endsWith(" ".repeat(79) + "\r").doesNotContain("\n");
  }
}
