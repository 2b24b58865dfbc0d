package dev.ringway.proxy.redis.blocking;

import dev.ringway.Node;
import dev.ringway.proxy.redis.resp.Resp;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A key and the clients that wait on it, first come, first served. */
@SuppressWarnings("FutureReturnValueIgnored")
final class WaitedKey {
  /** Clients that want the same thing, each with this key's index among its own. */
  private final class Line {
    private final Map<BlockedClient, Integer> clients = new LinkedHashMap<>();
    private final boolean competing;
    private boolean serving;
    private @Nullable String changedTo;

    Line(boolean competing) {
      this.competing = competing;
    }

    void serve(String type) {
      if (serving) {
        changedTo = type;
        return;
      }
      Stream<BlockedClient> ready =
          clients.keySet().stream().filter(client -> client.availableFor(WaitedKey.this));
      for (BlockedClient client : ready.limit(competing ? 1 : clients.size()).toList()) {
        Integer index = clients.get(client);
        if (index != null && client.request().mayBeServedBy(type)) {
          serving = competing;
          client.retry(WaitedKey.this, index).thenAccept(more -> goOn(more, type));
        }
      }
    }

    private void goOn(boolean more, String type) {
      String changed = changedTo;
      serving = false;
      changedTo = null;
      if (competing && (more || changed != null)) {
        serve(changed != null ? changed : type);
      }
    }
  }

  private final String name;
  private final Map<Optional<String>, Line> lines = new HashMap<>(2);
  private @Nullable Node watchedOn;

  WaitedKey(String name) {
    this.name = name;
  }

  byte[] bytes() {
    return Resp.bytes(name);
  }

  /** Returns the node that was last asked about it. */
  @Nullable Node watchedOn() {
    return watchedOn;
  }

  void watchOn(Node node) {
    watchedOn = node;
  }

  void add(BlockedClient client, int index) {
    lines
        .computeIfAbsent(client.request().rivalry(), rivalry -> new Line(rivalry.isPresent()))
        .clients
        .putIfAbsent(client, index);
  }

  void remove(BlockedClient client) {
    lines.computeIfPresent(
        client.request().rivalry(),
        (rivalry, line) -> {
          line.clients.remove(client);
          return line.clients.isEmpty() ? null : line;
        });
  }

  boolean deserted() {
    return lines.isEmpty();
  }

  boolean hasGroupReaders() {
    return lines.values().stream()
        .anyMatch(line -> line.clients.keySet().iterator().next().request().readsAsGroup());
  }

  /** Lets clients try the key, which has just been seen to have this type. */
  void serve(String type) {
    List.copyOf(lines.values()).forEach(line -> line.serve(type));
  }
}
