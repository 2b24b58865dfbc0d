package dev.ringway.store.change;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The names of the keys that were copied from one source, in a temporary file, so that clearing
 * them needs no second listing. It is only a short cut: if anything goes wrong, it says so.
 */
final class KeyLog implements AutoCloseable {
  private static final int BATCH = 1000;

  /** A hot key is noted each time it is copied; past this many repeats a listing is cheaper. */
  private static final long SPARE_REPEATS = 1_000_000;

  private @Nullable FileChannel file;
  private long keys;
  private long repeats;
  private boolean lost;

  void add(List<byte[]> batch, boolean perhapsAgain) {
    keys += batch.size();
    repeats += perhapsAgain ? batch.size() : 0;
    if (repeats > keys / 2 + SPARE_REPEATS) {
      close();
    }
    if (lost || batch.isEmpty()) {
      return;
    }
    try {
      ByteBuffer bytes =
          ByteBuffer.allocate(batch.stream().mapToInt(key -> Integer.BYTES + key.length).sum());
      batch.forEach(key -> bytes.putInt(key.length).put(key));
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("ringway", ".keys"), READ, WRITE, DELETE_ON_CLOSE);
      }
      for (bytes.flip(); bytes.hasRemaining(); ) {
        file.write(bytes);
      }
    } catch (IOException e) {
      close();
    }
  }

  /** Passes the keys on in batches, and returns whether those were all. */
  boolean replay(Consumer<List<byte[]>> batches) {
    if (lost || file == null) {
      return !lost;
    }
    try {
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
      for (long left = keys; left > 0; left -= BATCH) {
        List<byte[]> batch = new ArrayList<>();
        while (batch.size() < Math.min(left, BATCH)) {
          byte[] key = new byte[in.readInt()];
          in.readFully(key);
          batch.add(key);
        }
        batches.accept(batch);
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() {
    lost = true;
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      // Nothing more will be read from it.
    }
  }
}
