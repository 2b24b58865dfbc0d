package dev.ringway.store.folder;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells when a file has been replaced. Linux reports that at once, so an idle process can sleep.
 * Elsewhere a WatchService may take seconds, so the file is polled, as it is when Linux has no
 * watch to spare.
 */
final class FileWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FileWatch.class);
  private static final Duration POLL = Duration.ofMillis(10);

  private final Path file;
  private final Duration pollFirst;
  private final Duration recheck;
  private final Runnable listener;
  private final Thread thread = new Thread(this::run, "ringway-folder");
  private List<Object> seen = List.of();

  /**
   * Makes one, which also tells of the file that it first finds.
   *
   * @param pollFirst for how long to poll even on Linux, which takes about 10 ms to end a watch: a
   *     short command would wait for that
   * @param recheck how often to look unbidden, since some mounted folders report nothing
   */
  FileWatch(Path file, Duration pollFirst, Duration recheck, Runnable listener) {
    this.pollFirst = pollFirst;
    this.file = file;
    this.recheck = recheck;
    this.listener = listener;
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private void run() {
    try {
      if (System.getProperty("os.name", "").equals("Linux")) {
        poll(pollFirst.dividedBy(POLL));
        watch();
      }
      poll(Long.MAX_VALUE);
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void poll(long times) throws InterruptedException {
    for (long i = 0; i < times; i++) {
      look();
      Thread.sleep(POLL.toMillis());
    }
  }

  /** Returns when the folder cannot be watched, or can no longer be. */
  private void watch() throws InterruptedException {
    try (WatchService service = file.getFileSystem().newWatchService()) {
      WatchKey key = file.resolveSibling(".").register(service, ENTRY_CREATE);
      while (key.reset()) {
        look();
        service.poll(recheck.toMillis(), TimeUnit.MILLISECONDS);
        key.pollEvents();
      }
    } catch (IOException | UnsupportedOperationException e) {
      LOG.debug("Polling {}, which cannot be watched: {}", file, e.toString());
    }
  }

  private void look() {
    List<Object> now = fingerprint();
    if (!now.equals(seen)) {
      seen = now;
      listener.run();
    }
  }

  private List<Object> fingerprint() {
    try {
      BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
      return Arrays.asList(found.fileKey(), found.lastModifiedTime(), found.size());
    } catch (IOException e) {
      return List.of();
    }
  }
}
