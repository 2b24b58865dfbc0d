package dev.ringway.faults.schedules;

import dev.ringway.store.spi.Copy;
import dev.ringway.store.spi.CopySource;
import dev.ringway.store.spi.CopyTarget;
import dev.ringway.store.spi.Shard;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** One attempt's connection to a memory shard. Reports arrive as late as they may: at a barrier. */
final class MemoryCopier implements CopySource, CopyTarget {
  /** Values of this many bytes count as big, and go in pieces. */
  static final int BIG = 100;

  private final MemoryShard shard;
  private final long epoch;
  private final List<byte[]> unreported = new ArrayList<>();
  private Consumer<byte[]> changed;

  MemoryCopier(MemoryShard shard, long epoch) {
    this.shard = shard;
    this.epoch = epoch;
  }

  CopySource tracking(Predicate<byte[]> moving, Consumer<byte[]> listener) {
    changed = listener;
    return admitted(
        here -> {
          here.track(
              key -> {
                if (moving.test(key)) {
                  unreported.add(key);
                }
              });
          return this;
        });
  }

  @Override
  public Shard.Page<byte[]> keys(Shard.Cursor cursor) {
    return admitted(here -> shard.keys(cursor));
  }

  @Override
  public void read(List<byte[]> keys, boolean listed, Consumer<List<Copy>> batches) {
    batches.accept(admitted(here -> keys.stream().map(key -> copy(here, key, BIG)).toList()));
  }

  @Override
  public void copyInPieces(byte[] key, CopyTarget target, BooleanSupplier worthwhile) {
    target.write(List.of(Copy.absent(key)));
    if (worthwhile.getAsBoolean()) {
      Copy whole = admitted(here -> copy(here, key, Integer.MAX_VALUE));
      target.write(List.of(whole));
    }
  }

  @Override
  public void check() {
    admitted(here -> here);
  }

  @Override
  public void fence(long later) {
    shard.change(
        here -> {
          check();
          here.fence(later, shard.context().member() + epoch);
        });
  }

  @Override
  public void barrier() {
    shard.change(
        here -> {
          check();
          unreported.forEach(changed);
          unreported.clear();
        });
  }

  @Override
  public List<byte[]> write(List<Copy> copies) {
    return admitted(
        here -> {
          for (Copy copy : copies) {
            here.set(copy.key(), Optional.of(copy.content()).filter(any -> isPresent(copy)));
          }
          return List.of();
        });
  }

  @Override
  public void confirm() {
    check();
  }

  @Override
  public void close() {}

  private <T> T admitted(Function<MemoryServer, T> action) {
    return shard.locked(
        here -> {
          here.admitCopier(shard.context(), epoch);
          return action.apply(here);
        });
  }

  private static boolean isPresent(Copy copy) {
    return copy.form() != Copy.Form.ABSENT;
  }

  private static Copy copy(MemoryServer here, byte[] key, int big) {
    return here.get(key)
        .map(v -> v.length >= big ? Copy.big(key) : new Copy(key, Copy.Form.STRING, v, Copy.NEVER))
        .orElse(Copy.absent(key));
  }
}
