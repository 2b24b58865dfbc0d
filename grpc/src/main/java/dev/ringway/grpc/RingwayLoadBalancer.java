package dev.ringway.grpc;

import static io.grpc.ConnectivityState.CONNECTING;
import static io.grpc.ConnectivityState.READY;
import static io.grpc.ConnectivityState.TRANSIENT_FAILURE;

import dev.ringway.Node;
import dev.ringway.internal.balancing.OpenCalls;
import dev.ringway.internal.balancing.ServerSet;
import dev.ringway.internal.balancing.ServerSets;
import io.grpc.EquivalentAddressGroup;
import io.grpc.LoadBalancer;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a connection to each resolved server, and publishes the pickers. gRPC calls it in the
 * channel's synchronization context alone, so it needs no lock.
 */
final class RingwayLoadBalancer extends LoadBalancer {
  private final Helper helper;
  private final OpenCalls calls = new OpenCalls();
  private Map<String, Connection> connections = Map.of();
  private @Nullable Resolution resolution;
  private Status lastFailure = Status.UNAVAILABLE;

  private record Resolution(
      BalancerConfig config, ServerSets<Backend> sets, ServerSet<Backend> backends) {}

  RingwayLoadBalancer(Helper helper) {
    this.helper = helper;
  }

  @Override
  public Status acceptResolvedAddresses(ResolvedAddresses resolved) {
    Map<String, Connection> before = connections;
    Map<String, Connection> after = new HashMap<>();
    Map<String, EquivalentAddressGroup> groups = new HashMap<>();
    try {
      List<Backend> backends = new ArrayList<>();
      for (EquivalentAddressGroup group : resolved.getAddresses()) {
        Node node = Backend.describe(group);
        if (groups.putIfAbsent(node.name(), group) == null) {
          Connection kept = before.get(node.name());
          Connection connection = kept != null ? kept : open(group);
          after.put(node.name(), connection);
          backends.add(new Backend(node, connection));
        }
      }
      resolution = resolve(resolved.getLoadBalancingPolicyConfig(), backends);
    } catch (IllegalArgumentException e) {
      shutDownAllBut(after, before);
      Status refusal =
          Status.UNAVAILABLE.withDescription("ringway cannot use the addresses: " + e.getMessage());
      handleNameResolutionError(refusal);
      return refusal;
    }
    connections = after;
    groups.forEach(
        (name, group) -> {
          Connection kept = before.get(name);
          if (kept != null) {
            kept.moveTo(group);
          }
        });
    publish();
    shutDownAllBut(before, after);
    return Status.OK;
  }

  /** Servers that are known stay in use: a resolver's fault says nothing of them. */
  @Override
  public void handleNameResolutionError(Status error) {
    if (resolution == null) {
      fail(error);
    }
  }

  @Override
  public void shutdown() {
    shutDownAllBut(connections, Map.of());
    connections = Map.of();
  }

  private Resolution resolve(@Nullable Object parsed, List<Backend> backends) {
    BalancerConfig config =
        parsed instanceof BalancerConfig given ? given : BalancerConfig.parse(Map.of());
    ServerSets<Backend> sets =
        resolution != null && resolution.config.policy().equals(config.policy())
            ? resolution.sets
            : new ServerSets<>(config.policy(), Backend::node, false);
    return new Resolution(config, sets, sets.of(backends));
  }

  private Connection open(EquivalentAddressGroup group) {
    Connection connection = new Connection(helper, group);
    connection.start(
        cause -> {
          lastFailure = cause.isOk() ? lastFailure : cause;
          publish();
        });
    return connection;
  }

  private void publish() {
    if (resolution == null) {
      return;
    }
    if (any(connection -> !connection.hasFailed())) {
      helper.updateBalancingState(
          any(Connection::isReady) ? READY : CONNECTING,
          new KeyPicker(resolution.config, resolution.backends, calls));
    } else {
      fail(lastFailure);
    }
  }

  private void fail(Status cause) {
    helper.updateBalancingState(
        TRANSIENT_FAILURE, new FixedResultPicker(PickResult.withError(cause)));
  }

  private boolean any(Predicate<Connection> test) {
    return connections.values().stream().anyMatch(test);
  }

  private static void shutDownAllBut(Map<String, Connection> all, Map<String, Connection> kept) {
    all.forEach(
        (name, connection) -> {
          if (!kept.containsKey(name)) {
            connection.shutdown();
          }
        });
  }
}
