package dev.ringway.faults.schedules;

import dev.ringway.store.spi.Registry;
import java.util.Map;
import java.util.Optional;

/** A state that all members share, and no leases. */
final class MemoryRegistry implements Registry {
  private Document stored;

  @Override
  public synchronized Optional<Document> read() {
    return Optional.ofNullable(stored);
  }

  @Override
  public synchronized boolean create(String text) {
    boolean first = stored == null;
    stored = first ? new Document(text, 0) : stored;
    return first;
  }

  @Override
  public synchronized boolean replace(Document expected, String text) {
    boolean latest = expected.version() == stored.version();
    stored = latest ? new Document(text, stored.version() + 1) : stored;
    return latest;
  }

  @Override
  public void join(String member, Runnable listener) {}

  @Override
  public void acknowledge(long epoch) {}

  @Override
  public Map<String, Long> members() {
    return Map.of();
  }

  @Override
  public void close() {}
}
