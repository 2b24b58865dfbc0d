package dev.ringway.faults.schedules;

import dev.ringway.store.Entry;
import dev.ringway.store.Tampering;
import dev.ringway.store.spi.CopySource;
import dev.ringway.store.spi.CopyTarget;
import dev.ringway.store.spi.Inspection;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.ShardContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** A shard that keeps the promises of its interface and no more, with each call one atomic step. */
record MemoryShard(MemorySite site, MemoryServer server, ShardContext context)
    implements Shard, Tampering.Erasable {
  @Override
  public List<Optional<byte[]>> get(long epoch, List<byte[]> keys) {
    return admitted(epoch, here -> keys.stream().map(here::get).toList());
  }

  @Override
  public void put(long epoch, List<Entry> entries) {
    admitted(
        epoch,
        here -> entries.stream().map(e -> here.set(e.key(), Optional.of(e.value()))).toList());
  }

  @Override
  public int delete(long epoch, List<byte[]> keys) {
    return admitted(
        epoch, here -> (int) keys.stream().filter(key -> here.set(key, Optional.empty())).count());
  }

  @Override
  public Page<byte[]> keys(Cursor cursor) {
    return locked(here -> new Page<>(here.keys(), null));
  }

  @Override
  public Page<Entry> entries(long epoch, Cursor cursor) {
    return admitted(
        epoch,
        here ->
            new Page<>(
                here.keys().stream().map(key -> Entry.of(key, here.get(key).get())).toList(),
                null));
  }

  @Override
  public boolean ordered() {
    return false;
  }

  @Override
  public long count() {
    return keys(null).items().size();
  }

  @Override
  public int handOver(long epoch, Shard target, List<byte[]> keys) {
    return admitted(
        epoch,
        here -> {
          List<Entry> present =
              keys.stream()
                  .flatMap(key -> here.get(key).map(value -> Entry.of(key, value)).stream())
                  .toList();
          target.put(epoch, present);
          return delete(epoch, keys);
        });
  }

  @Override
  public Tracking tracking() {
    return site.tracking();
  }

  @Override
  public CopySource copyFrom(long epoch, Predicate<byte[]> moving, Consumer<byte[]> changed) {
    return new MemoryCopier(this, epoch).tracking(moving, changed);
  }

  @Override
  public CopyTarget copyTo(long epoch) {
    return admitted(epoch, here -> new MemoryCopier(this, epoch));
  }

  @Override
  public void settle(Map<String, Shard> peers) {}

  @Override
  public Inspection inspect() {
    return locked(
        here -> new Inspection("memory", context.address(), here.marker(), true, Long.MAX_VALUE));
  }

  @Override
  public void requireIntact() {
    admitted(Long.MAX_VALUE, here -> here);
  }

  @Override
  public void claim(long epoch) {
    change(here -> here.claim(context, epoch));
  }

  @Override
  public void fence(long epoch) {
    change(here -> here.fence(epoch, ""));
  }

  @Override
  public void release(long epoch) {
    change(here -> here.release(epoch));
  }

  @Override
  public void eraseTombstone() {
    change(MemoryServer::forgetEpoch);
  }

  @Override
  public void close() {}

  void change(Consumer<MemoryServer> action) {
    synchronized (site) {
      action.accept(server);
    }
  }

  <T> T locked(Function<MemoryServer, T> action) {
    synchronized (site) {
      return action.apply(server);
    }
  }

  private <T> T admitted(long epoch, Function<MemoryServer, T> action) {
    synchronized (site) {
      server.admit(context, epoch);
      return action.apply(server);
    }
  }
}
