package dev.ringway.cli.records;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.Lines;
import dev.ringway.cli.input.TextFiles;
import dev.ringway.cli.output.Figures;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.SynchronousQueue;
import org.jspecify.annotations.Nullable;

/**
 * A file's records in batches, parsed on a thread of their own while the batch before is being
 * stored. Every record before a bad line is delivered; the failure comes after them.
 */
public final class Batches implements AutoCloseable {
  /** A transaction rewrites each page that it touches, so larger ones cost less for each record. */
  private static final long BATCH_MEMORY = Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 8);

  /** An entry and the headers of its two arrays. */
  private static final int ENTRY_OVERHEAD = 80;

  /**
   * Consecutive records.
   *
   * @param entries at least one
   * @param lastLine the line on which the last of them starts
   * @param bytesRead how far the file has been read
   * @param size the file's size, or {@link Lines#UNKNOWN_SIZE}
   */
  public record Batch(List<Entry> entries, long lastLine, long bytesRead, long size) {}

  /** A batch; or else the end, which may be a failure. */
  private record Delivery(@Nullable Batch batch, @Nullable Throwable failure) {}

  private final BlockingQueue<Delivery> handover = new SynchronousQueue<>();
  private final Thread parser;
  private volatile long skippedNulls;

  /** Opens the file, and starts parsing it. */
  public Batches(TextFiles files, String file, RecordFormat format) {
    Lines lines = files.open(file, RecordFormat.MAX_LINE_BYTES);
    parser = new Thread(() -> parse(lines, format, files), "ringway-parser");
    // A read of standard input cannot be interrupted, and must not keep the process alive.
    parser.setDaemon(true);
    parser.start();
  }

  /** Returns the next batch, or null after the last. Throws what stopped the parser. */
  public @Nullable Batch next() throws InterruptedException {
    // The queue notices an interrupt only if it has to wait, and the parser is usually ahead.
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    Delivery delivery = handover.take();
    if (delivery.failure() instanceof RuntimeException e) {
      throw e;
    }
    if (delivery.failure() instanceof Error e) {
      throw e;
    }
    return delivery.batch();
  }

  /** Returns, after the last batch, how many rows were passed over for a null key or value. */
  public long skippedNulls() {
    return skippedNulls;
  }

  @Override
  public void close() {
    parser.interrupt();
  }

  private void parse(Lines lines, RecordFormat format, TextFiles files) {
    try (lines) {
      Throwable failure = null;
      try {
        deliver(format.open(lines, files::warn), lines);
      } catch (IOException e) {
        failure = new UncheckedIOException(e);
      } catch (OutOfMemoryError e) {
        failure = tooLarge(lines);
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      handover.put(new Delivery(null, failure));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void deliver(Records records, Lines lines) throws IOException, InterruptedException {
    for (boolean more = true; more; ) {
      List<Entry> entries = new ArrayList<>();
      long lastLine = 0;
      try {
        for (long bytes = 0; more && bytes < BATCH_MEMORY; ) {
          Entry entry = records.next();
          more = entry != null;
          skippedNulls = records.skippedNulls();
          if (entry != null) {
            if (entry.redisType().isEmpty()) {
              requireWithin(Store.MAX_KEY_BYTES, "key", entry.key(), lines, records);
            }
            requireWithin(Store.MAX_VALUE_BYTES, "value", entry.value(), lines, records);
            entries.add(entry);
            bytes += ENTRY_OVERHEAD + entry.key().length + (long) entry.value().length;
            lastLine = records.line();
          }
        }
      } finally {
        if (!entries.isEmpty()) {
          Batch batch = new Batch(entries, lastLine, lines.bytesRead(), lines.size());
          handover.put(new Delivery(batch, null));
        }
      }
    }
  }

  /** Only one record's buffers grow without bound, and they are garbage by now. */
  private static InputException tooLarge(Lines lines) {
    return new InputException(
        lines.name(),
        lines.recordLine(),
        ("the record does not fit in Java's %s of memory; is a quote left open? The limit for a"
                + " value is %s, and one that large needs JAVA_OPTS=-Xmx1g")
            .formatted(
                Figures.bytes(Runtime.getRuntime().maxMemory()),
                Figures.bytes(Store.MAX_VALUE_BYTES)));
  }

  private static void requireWithin(
      int limit, String what, byte[] bytes, Lines lines, Records records) {
    if (bytes.length > limit) {
      throw new InputException(
          lines.name(),
          records.line(),
          "the %s has %s; the limit is %s"
              .formatted(what, Figures.count(bytes.length, "byte"), Figures.count(limit)));
    }
  }
}
