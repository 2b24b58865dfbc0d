package dev.ringway.internal.balancing;

import dev.ringway.Node;
import dev.ringway.Placement;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One list of servers, placed. A key goes to the first usable server among its replicas, and calls
 * without a key take turns by weight. Thread-safe.
 *
 * @param <T> the framework's server
 */
public final class ServerSet<T> {
  /** Steps of the golden ratio fill an interval evenly, however many are taken. */
  private static final long GOLDEN_STEP = 0x9E3779B97F4A7C15L;

  private static final int TURNS_TRIED = 32;

  private final Policy policy;
  private final Placement placement;
  private final List<Node> nodes;
  private final List<T> servers;
  private final double[] weightUpTo;
  private final double totalWeight;
  private final AtomicLong turn = new AtomicLong(ThreadLocalRandom.current().nextLong());

  ServerSet(Policy policy, Placement placement, Map<String, T> byName) {
    this.policy = policy;
    this.placement = placement;
    this.nodes = placement.nodes();
    this.servers = nodes.stream().map(n -> Objects.requireNonNull(byName.get(n.name()))).toList();
    this.weightUpTo = new double[nodes.size()];
    double sum = 0;
    for (int node = 0; node < weightUpTo.length; node++) {
      sum += nodes.get(node).weight();
      weightUpTo[node] = sum;
    }
    this.totalWeight = sum;
  }

  /** Returns the key's server whatever its load, or null if none is usable. Takes no lock. */
  public @Nullable T pick(@Nullable String key, Predicate<? super T> usable) {
    int chosen = first(key, node -> usable.test(servers.get(node)));
    return chosen < 0 ? null : servers.get(chosen);
  }

  /** Returns the key's first usable server that has room, or null. The policy must bound loads. */
  public @Nullable T pickWithRoom(
      @Nullable String key, Predicate<? super T> usable, OpenCalls calls) {
    synchronized (calls) {
      calls.forgetDropped();
      int chosen = firstWithRoom(key, usable, calls);
      return chosen < 0 ? null : servers.get(chosen);
    }
  }

  /**
   * Picks a server with room, and in the same step counts the call on it, until the call is ended
   * or picked for again.
   */
  public @Nullable T lease(
      @Nullable String key, Predicate<? super T> usable, OpenCalls calls, Object call) {
    synchronized (calls) {
      calls.end(call);
      int chosen = firstWithRoom(key, usable, calls);
      if (chosen < 0) {
        return null;
      }
      calls.begin(call, nodes.get(chosen).name());
      return servers.get(chosen);
    }
  }

  Placement placement() {
    return placement;
  }

  /**
   * Caps are shares of the usable weight, which takes a look at every server. So all are taken to
   * be usable until one is met that is not: until then caps can only be too low, never too high.
   */
  private int firstWithRoom(@Nullable String key, Predicate<? super T> usable, OpenCalls calls) {
    BitSet unusable = new BitSet(0);
    int chosen =
        first(
            key,
            node -> {
              if (usable.test(servers.get(node))) {
                return hasRoom(node, totalWeight, calls);
              }
              unusable.set(node);
              return true;
            });
    if (unusable.isEmpty()) {
      return chosen;
    }
    double sum = 0;
    for (int node = 0; node < nodes.size(); node++) {
      unusable.set(node, !usable.test(servers.get(node)));
      sum += unusable.get(node) ? 0 : nodes.get(node).weight();
    }
    double usableWeight = sum;
    return first(key, node -> !unusable.get(node) && hasRoom(node, usableWeight, calls));
  }

  private boolean hasRoom(int index, double weight, OpenCalls calls) {
    Node node = nodes.get(index);
    return calls.hasRoom(node.name(), node.weight() / weight, policy.epsilon().orElseThrow());
  }

  private int first(@Nullable String key, IntPredicate wanted) {
    if (key == null) {
      return nextInTurn(wanted);
    }
    Search search = new Search(wanted, nodes.size());
    int chosen = placement.locateIndex(key, search);
    return search.left == 0 ? -1 : chosen;
  }

  private int nextInTurn(IntPredicate wanted) {
    int node = 0;
    for (int tries = 0; tries < TURNS_TRIED; tries++) {
      double point = (double) (turn.addAndGet(GOLDEN_STEP) >>> 11) * 0x1p-53 * totalWeight;
      int found = Arrays.binarySearch(weightUpTo, point);
      node = found < 0 ? ~found : found;
      if (wanted.test(node)) {
        return node;
      }
    }
    for (int step = 1; step < nodes.size(); step++) {
      int next = (node + step) % nodes.size();
      if (wanted.test(next)) {
        return next;
      }
    }
    return -1;
  }

  /** Asks no server twice, and stops a walk once all have refused, not after a whole ring. */
  private static final class Search implements IntPredicate {
    private final IntPredicate wanted;
    private @Nullable BitSet refused;
    private int left;

    Search(IntPredicate wanted, int servers) {
      this.wanted = wanted;
      this.left = servers;
    }

    @Override
    public boolean test(int node) {
      if (refused == null || !refused.get(node)) {
        if (wanted.test(node)) {
          return true;
        }
        refused = refused == null ? new BitSet() : refused;
        refused.set(node);
        left--;
      }
      return left == 0;
    }
  }
}
