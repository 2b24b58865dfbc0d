package dev.ringway.store.spi;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The sending side of one attempt to copy a shard's moving keys. From its start it reports every
 * key that anyone changes; once it has missed a report, {@link #barrier} never returns normally.
 * One thread uses it at a time, and any may close it.
 */
public interface CopySource extends AutoCloseable {
  /** Lists keys as {@link Shard#keys} does, on the very server that is reporting. */
  Shard.Page<byte[]> keys(Shard.@Nullable Cursor cursor);

  /**
   * Reads keys, and passes them on in batches that are bounded by bytes.
   *
   * @param listed true if they come from the listing, so that a change since the start of the
   *     attempt may be overlooked: it is reported anyway
   */
  void read(List<byte[]> keys, boolean listed, Consumer<List<Copy>> batches);

  /**
   * Replaces the target's copy of a key, without stalling either server. The copy is right only if
   * the key is not reported meanwhile, so this may stop as soon as it is no longer worthwhile.
   */
  void copyInPieces(byte[] key, CopyTarget target, BooleanSupplier worthwhile);

  /** Throws if reports have been missed, and keeps the connections from idling out. */
  void check();

  /** Raises the shard's fence against everyone but this attempt. */
  void fence(long epoch);

  /** Returns when every change made before the call has been reported. */
  void barrier();

  @Override
  void close();
}
