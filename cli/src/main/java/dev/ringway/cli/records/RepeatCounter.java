package dev.ringway.cli.records;

import dev.ringway.Hash;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Counts the keys that have come before, in fixed memory. Each key's 64-bit hash goes into a run;
 * full runs are sorted and spilled to a temporary file, and a merge at the end brings equal hashes
 * together. Among 100 million keys, two different ones share a hash once in 3,700 loads.
 */
final class RepeatCounter implements AutoCloseable {
  private static final Hash HASH = Hash.named("xxh3");
  private static final int SPILL_CHUNK = 1 << 13;

  private final long[] run;
  private int size;
  private int spilledRuns;
  private @Nullable RandomAccessFile spill;
  private @Nullable Path spillPath;

  RepeatCounter(int runLength) {
    this.run = new long[runLength];
  }

  void add(byte[] key) throws IOException {
    if (size == run.length) {
      spill();
    }
    run[size++] = HASH.hash(key, 0, key.length);
  }

  /** Returns how many of the keys added were equal to an earlier one. */
  long repeats() throws IOException {
    Arrays.sort(run, 0, size);
    PriorityQueue<Cursor> cursors = new PriorityQueue<>(Comparator.comparingLong(c -> c.value));
    // The cursors share as much memory as one run takes.
    int window = Math.max(1, run.length / (spilledRuns + 1));
    for (long i = 0; i <= spilledRuns; i++) {
      Cursor cursor =
          i < spilledRuns
              ? new Cursor(LongBuffer.allocate(0), i * run.length, (i + 1) * run.length, window)
              : new Cursor(LongBuffer.wrap(run, 0, size), 0, 0, 0);
      if (cursor.advance()) {
        cursors.add(cursor);
      }
    }
    long repeats = 0;
    long previous = 0;
    for (boolean first = true; !cursors.isEmpty(); first = false) {
      Cursor least = cursors.remove();
      repeats += !first && least.value == previous ? 1 : 0;
      previous = least.value;
      if (least.advance()) {
        cursors.add(least);
      }
    }
    return repeats;
  }

  @Override
  public void close() throws IOException {
    if (spill != null && spillPath != null) {
      spill.close();
      Files.deleteIfExists(spillPath);
    }
  }

  private void spill() throws IOException {
    Arrays.sort(run);
    ByteBuffer chunk = ByteBuffer.allocate(SPILL_CHUNK * Long.BYTES);
    for (int at = 0; at < run.length; at += SPILL_CHUNK) {
      int count = Math.min(SPILL_CHUNK, run.length - at);
      chunk.asLongBuffer().put(run, at, count);
      file().write(chunk.array(), 0, count * Long.BYTES);
    }
    spilledRuns++;
    size = 0;
  }

  private RandomAccessFile file() throws IOException {
    if (spill == null) {
      spillPath = Files.createTempFile("ringway-keys", null);
      spill = new RandomAccessFile(spillPath.toFile(), "rw");
      // Where an open file can be deleted, not even kill -9 leaves it behind.
      spillPath.toFile().delete();
    }
    return spill;
  }

  /** Walks one sorted run, whose unread part lies in the file from {@code next} to {@code end}. */
  private final class Cursor {
    private final ByteBuffer window;
    private final long end;
    private LongBuffer values;
    private long next;
    private long value;

    Cursor(LongBuffer values, long next, long end, int windowLength) {
      this.values = values;
      this.next = next;
      this.end = end;
      this.window = ByteBuffer.allocate(windowLength * Long.BYTES);
    }

    boolean advance() throws IOException {
      if (!values.hasRemaining()) {
        if (next == end) {
          return false;
        }
        int count = (int) Math.min(window.capacity() / Long.BYTES, end - next);
        file().seek(next * Long.BYTES);
        file().readFully(window.array(), 0, count * Long.BYTES);
        values = window.asLongBuffer().limit(count);
        next += count;
      }
      value = values.get();
      return true;
    }
  }
}
