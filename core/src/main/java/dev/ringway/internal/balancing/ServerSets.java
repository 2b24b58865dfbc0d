package dev.ringway.internal.balancing;

import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.Placement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a framework's lists of servers into {@link ServerSet}s, and builds a placement only for
 * nodes that it has not met lately. It remembers several, since routing rules make one service
 * alternate between lists. Thread-safe: a list that is known takes no lock.
 *
 * @param <T> the framework's server, which must always describe the same node
 */
public final class ServerSets<T> {
  private static final int REMEMBERED = 16;

  private final Policy policy;
  private final Function<T, Node> describe;
  private final boolean keepsOrder;
  private final Object buildLock = new Object();

  /** Newest first. */
  private volatile List<Known<T>> recent = List.of();

  private record Known<T>(List<T> list, ServerSet<T> set) {
    boolean isFor(List<? extends T> other) {
      if (other == list) {
        return true;
      }
      if (other.size() != list.size()) {
        return false;
      }
      int index = 0;
      for (T server : other) {
        if (server != list.get(index++)) {
          return false;
        }
      }
      return true;
    }
  }

  /**
   * Starts with no list known.
   *
   * @param describe gives a server's node. Of servers with one name, the last is used.
   * @param keepsOrder whether nodes are placed in the order in which they are first listed. If not
   *     they are sorted by name, so that clients agree whatever order discovery gives them.
   */
  public ServerSets(Policy policy, Function<T, Node> describe, boolean keepsOrder) {
    this.policy = policy;
    this.describe = describe;
    this.keepsOrder = keepsOrder;
  }

  /** Returns the set of these servers, or throws if the strategy cannot place keys on them. */
  public ServerSet<T> of(List<? extends T> servers) {
    ServerSet<T> known = find(servers);
    if (known != null) {
      return known;
    }
    synchronized (buildLock) {
      known = find(servers);
      return known != null ? known : remember(List.copyOf(servers));
    }
  }

  private @Nullable ServerSet<T> find(List<? extends T> servers) {
    for (Known<T> known : recent) {
      if (known.isFor(servers)) {
        return known.set;
      }
    }
    return null;
  }

  private ServerSet<T> remember(List<T> list) {
    boolean weighted = policy.strategy().guarantees().contains(Guarantee.WEIGHTED);
    Map<String, Node> nodes = new LinkedHashMap<>();
    Map<String, T> servers = new LinkedHashMap<>();
    for (T server : list) {
      Node node = describe.apply(server);
      nodes.put(node.name(), weighted ? node : node.withWeight(1));
      servers.put(node.name(), server);
    }
    ServerSet<T> set = new ServerSet<>(policy, placementOf(nodes), servers);
    recent =
        Stream.concat(Stream.of(new Known<>(list, set)), recent.stream())
            .limit(REMEMBERED)
            .toList();
    return set;
  }

  private Placement placementOf(Map<String, Node> nodes) {
    for (Known<T> known : recent) {
      List<Node> placed = known.set.placement().nodes();
      if (placed.size() == nodes.size()
          && placed.stream().allMatch(node -> node.equals(nodes.get(node.name())))) {
        return known.set.placement();
      }
    }
    List<Node> ordered = new ArrayList<>(nodes.values());
    if (!keepsOrder) {
      ordered.sort(Comparator.comparing(Node::name));
    }
    return policy.strategy().place(ordered);
  }
}
