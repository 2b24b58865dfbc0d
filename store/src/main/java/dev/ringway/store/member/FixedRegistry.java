package dev.ringway.store.member;

import dev.ringway.Placement;
import dev.ringway.store.spi.Registry;
import java.util.Map;
import java.util.Optional;

/**
 * A state that is stored nowhere, and that only its one member can change, for serving a placement
 * that has no cluster.
 */
final class FixedRegistry implements Registry {
  private Document document;

  FixedRegistry(Placement placement) {
    ClusterState state = new ClusterState("fixed", 1, placement, Map.of(), null);
    this.document = new Document(new StateFormat("memory").write(state), 0);
  }

  @Override
  public synchronized Optional<Document> read() {
    return Optional.of(document);
  }

  @Override
  public boolean create(String text) {
    return false;
  }

  @Override
  public synchronized boolean replace(Document expected, String text) {
    if (!document.equals(expected)) {
      return false;
    }
    document = new Document(text, expected.version() + 1);
    return true;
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
