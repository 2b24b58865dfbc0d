package dev.ringway.store.folder;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileWatchTest {
  private final BlockingQueue<Thread> calls = new LinkedBlockingQueue<>();
  private Path file;
  private FileWatch watch;

  @BeforeEach
  void prepare(@TempDir Path folder) throws IOException {
    file = Files.createDirectory(folder.resolve("cluster")).resolve("state");
    replace("first");
    watch =
        new FileWatch(
            file, Duration.ZERO, Duration.ofDays(1), () -> calls.add(Thread.currentThread()));
  }

  @Test
  void tellsOfEachNewFileWithoutWaitingToRecheck() throws Exception {
    try (FileWatch running = watch) {
      running.start();
      for (int size = 1; size <= 20; size++) {
        assertThat(calls.poll(30, SECONDS)).isNotNull();
        replace("x".repeat(10 * size));
      }
    }
  }

  @Test
  void goesOnWhenTheFolderHasBeenMadeAgain() throws Exception {
    try (FileWatch running = watch) {
      running.start();
      assertThat(calls.poll(30, SECONDS)).isNotNull();
      Files.delete(file);
      Files.delete(file.getParent());
      assertThat(calls.poll(30, SECONDS)).isNotNull();

      Files.createDirectory(file.getParent());
      replace("second");

      assertThat(calls.poll(30, SECONDS)).isNotNull();
    }
  }

  @Test
  void closingEndsItsThread() throws Exception {
    watch.start();
    Thread thread = calls.poll(30, SECONDS);

    watch.close();

    thread.join(30_000);
    assertThat(thread.isAlive()).isFalse();
  }

  private void replace(String text) throws IOException {
    Files.move(Files.writeString(file.resolveSibling("draft"), text), file, ATOMIC_MOVE);
  }
}
