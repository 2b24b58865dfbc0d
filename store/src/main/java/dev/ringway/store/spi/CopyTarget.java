package dev.ringway.store.spi;

import java.util.List;

/**
 * The receiving side of one attempt to copy keys. Its writes land in order, and none lands after
 * the shard's next {@link Shard#fence}. Thread-safe.
 */
public interface CopyTarget extends AutoCloseable {
  /** Starts storing the copies, and returns the keys of those that it can only take in pieces. */
  List<byte[]> write(List<Copy> copies);

  /** Returns when all that was written is stored, and throws if any of it may have been lost. */
  void confirm();

  @Override
  void close();
}
