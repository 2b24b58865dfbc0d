package dev.ringway.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.store.member.Workers;
import dev.ringway.testing.Await;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void otherThreadsSeeTheCallersInterruptWhileItWaitsForThem() {
    Thread caller = Thread.currentThread();
    AtomicBoolean started = new AtomicBoolean();
    AtomicBoolean seen = new AtomicBoolean();
    try (Workers workers = new Workers()) {
      workers.forEach(
          List.of(1, 2),
          item -> {
            if (Thread.currentThread().equals(caller)) {
              Await.until("the other thread has its item", started::get);
              caller.interrupt();
            } else {
              started.set(true);
              Await.pause(Duration.ofMillis(300));
              seen.set(caller.isInterrupted());
            }
          });
    }
    assertThat(Thread.interrupted()).isTrue();
    assertThat(seen).isTrue();
  }
}
