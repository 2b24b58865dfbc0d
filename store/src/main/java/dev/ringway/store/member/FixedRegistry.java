package dev.ringway.store.member;

import dev.ringway.Placement;
import dev.ringway.store.spi.Registry;
import java.util.Map;
import java.util.Optional;

/**
 * A state that never changes and is stored nowhere, for serving a placement that has no cluster.
 */
final class FixedRegistry implements Registry {
  private final Document document;

  FixedRegistry(Placement placement) {
    ClusterState state = new ClusterState("fixed", 1, placement, Map.of(), null);
    this.document = new Document(new StateFormat("memory").write(state), 0);
  }

  @Override
  public Optional<Document> read() {
    return Optional.of(document);
  }

  @Override
  public boolean create(String text) {
    return false;
  }

  @Override
  public boolean replace(Document expected, String text) {
    return false;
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
