package dev.ringway.cli.output;

import java.io.PrintStream;
import java.time.Duration;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * How far a task has come, and how long the rest will take. A screen gets a bar that is wiped at
 * the end; a log gets a line now and then. A task that is soon over shows nothing. Thread-safe.
 */
public final class Progress implements AutoCloseable {
  /** The total of a task whose size is not known. */
  public static final long UNKNOWN = -1;

  private static final Duration SCREEN_INTERVAL = Duration.ofMillis(200);
  private static final Duration LOG_INTERVAL = Duration.ofSeconds(10);
  private static final int WIDTH = 77;

  /** The bar, and the ^C that a terminal may have echoed after it. */
  private static final String BLANK = " ".repeat(WIDTH + 2);

  private final String task;
  private final PrintStream err;
  private final boolean screen;
  private final Duration interval;
  private final long started = System.nanoTime();
  private String unit = "";
  private long unitSize = 1;
  private @Nullable ProgressBar bar;
  private volatile boolean closed;

  Progress(String task, PrintStream err, boolean screen) {
    this.task = task;
    this.err = err;
    this.screen = screen;
    this.interval = screen ? SCREEN_INTERVAL : LOG_INTERVAL;
  }

  /** Shows the amounts as sizes rather than counts. */
  public synchronized Progress inBytes() {
    unit = " KiB";
    unitSize = 1024;
    return this;
  }

  /** Reports how much is done, of a total that may be an estimate or {@link #UNKNOWN}. */
  public synchronized void update(long done, long total) {
    Duration elapsed = Duration.ofNanos(System.nanoTime() - started);
    long bound = total < 0 ? UNKNOWN : Math.max(done, total);
    if (closed || elapsed.compareTo(interval) < 0) {
      return;
    }
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(bound)
              .setUnit(unit, unitSize)
              .startsFrom(done, elapsed)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis((int) interval.toMillis())
              .continuousUpdate()
              .setConsumer(new Display())
              .build();
    }
    bar.maxHint(bound).stepTo(done);
  }

  @Override
  public synchronized void close() {
    if (bar != null && !closed) {
      closed = true;
      // Closing the bar would swallow an interrupt, which the caller has yet to act on.
      boolean interrupted = Thread.interrupted();
      bar.close();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    closed = true;
  }

  private final class Display implements ProgressBarConsumer {
    @Override
    public int getMaxRenderedLength() {
      return WIDTH;
    }

    @Override
    public synchronized void accept(String line) {
      if (!closed) {
        err.print(screen ? "\r" + line : line + "\n");
      }
    }

    @Override
    public synchronized void close() {
      if (screen) {
        err.print("\r" + BLANK + "\r");
      }
    }
  }
}
