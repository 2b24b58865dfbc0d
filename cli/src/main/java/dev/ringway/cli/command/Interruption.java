package dev.ringway.cli.command;

import dev.ringway.cli.output.Terminal;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into an interrupt, and lets the work stop in good order. */
final class Interruption {
  /** Beyond this the process ends anyway, which the store survives as it does kill -9. */
  private static final long PATIENCE_SECONDS = 60;

  private Interruption() {}

  /** Runs a job. A signal ends the process only after the job has ended and had its say. */
  static int guard(Terminal terminal, Subcommand job) {
    Thread worker = Thread.currentThread();
    CountDownLatch ended = new CountDownLatch(1);
    Thread hook = new Thread(() -> stop(worker, ended), "ringway-interruption");
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      return new FailureReporter(terminal, List.of()).around(job);
    } finally {
      ended.countDown();
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException e) {
        // The signal came, and the hook is about to end by itself.
      }
    }
  }

  private static void stop(Thread worker, CountDownLatch ended) {
    worker.interrupt();
    try {
      ended.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
