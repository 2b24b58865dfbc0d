package dev.ringway.cli.records;

import dev.ringway.cli.output.Progress;
import dev.ringway.cli.records.Batches.Batch;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Stores a file's records, and knows how far it came if that fails. */
public final class Loader implements AutoCloseable {
  private static final int RUN_LENGTH = 1 << 20;

  private final RepeatCounter repeats = new RepeatCounter(RUN_LENGTH);
  private long records;
  private byte @Nullable [] lastKey;
  private long lastLine;
  private boolean inDoubt;

  /** Stores every batch. */
  public void load(Batches batches, Store store, Progress progress)
      throws IOException, InterruptedException {
    for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
      inDoubt = true;
      store.putAll(batch.entries());
      inDoubt = false;
      lastLine = batch.lastLine();
      for (Entry entry : batch.entries()) {
        // The parts of a large Redis key come in a row, and are one record.
        if (entry.redisType().isEmpty() || !Arrays.equals(entry.key(), lastKey)) {
          records++;
          repeats.add(entry.key());
        }
        lastKey = entry.key();
      }
      progress.update(batch.bytesRead(), batch.size());
    }
  }

  /** Returns how many records are certainly stored. */
  public long records() {
    return records;
  }

  /** Returns the line on which the last of those starts. */
  public long lastLine() {
    return lastLine;
  }

  /** Returns whether a batch failed, some of which may have been stored. */
  public boolean inDoubt() {
    return inDoubt;
  }

  /** Returns how many records had the key of an earlier one, and so replaced it. */
  public long repeatedKeys() throws IOException {
    return repeats.repeats();
  }

  @Override
  public void close() throws IOException {
    repeats.close();
  }
}
