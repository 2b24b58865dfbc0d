package dev.ringway.dubbo;

import dev.ringway.Guarantee;
import dev.ringway.internal.balancing.OpenCalls;
import dev.ringway.internal.balancing.Policy;
import dev.ringway.internal.balancing.ServerSet;
import dev.ringway.internal.balancing.ServerSets;
import java.util.List;
import java.util.function.Predicate;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.RpcInvocation;
import org.jspecify.annotations.Nullable;

/** Picks a provider for each call of one method. */
final class MethodBalancer {
  private final Invoker<?> readFrom;
  private final ArgumentKey keys;
  private final boolean bounded;
  private final boolean weighted;
  private final ServerSets<Invoker<?>> sets;
  private final OpenCalls calls;
  private volatile @Nullable Listed listed;

  /** The providers of a directory's {@linkplain ClusterCall#listingOf listing}. */
  private record Listed(Object listing, ServerSet<Invoker<?>> providers) {}

  MethodBalancer(
      Invoker<?> readFrom,
      ArgumentKey keys,
      Policy policy,
      ServerSets<Invoker<?>> sets,
      OpenCalls calls) {
    this.readFrom = readFrom;
    this.keys = keys;
    this.bounded = policy.boundsLoads();
    this.weighted = policy.strategy().guarantees().contains(Guarantee.WEIGHTED);
    this.sets = sets;
    this.calls = calls;
  }

  boolean wasReadFrom(Invoker<?> provider) {
    return readFrom == provider;
  }

  /**
   * Passes over providers that are down or that the call has tried. Dubbo would refuse them, and
   * ask again with a random handful of the others, which would scatter their keys.
   */
  @Nullable Invoker<?> select(List<? extends Invoker<?>> invokers, Invocation invocation) {
    ClusterCall call = ClusterCall.of(invocation);
    ServerSet<Invoker<?>> providers = providers(invokers, call);
    String key = keys.of(invocation);
    List<Invoker<?>> tried =
        invocation instanceof RpcInvocation rpc ? rpc.getInvokedInvokers() : List.of();
    Predicate<Invoker<?>> usable =
        provider ->
            provider.isAvailable()
                && !tried.contains(provider)
                && (!weighted || ServiceBalancer.weight(provider) > 0);
    Invoker<?> chosen =
        bounded && call != null && call.countIn(calls)
            ? providers.lease(key, usable, calls, call)
            : providers.pick(key, usable);
    // Dubbo needs an answer, and has its own ways with a provider that it cannot use.
    return chosen != null ? chosen : providers.pick(key, provider -> true);
  }

  private ServerSet<Invoker<?>> providers(
      List<? extends Invoker<?>> invokers, @Nullable ClusterCall call) {
    Object listing = call == null ? null : call.listingOf(invokers);
    Listed known = listed;
    if (known != null && known.listing == listing) {
      return known.providers;
    }
    try {
      ServerSet<Invoker<?>> providers = sets.of(invokers);
      if (listing != null) {
        listed = new Listed(listing, providers);
      }
      return providers;
    } catch (IllegalArgumentException e) {
      throw new RpcException("ringway cannot use the providers: " + e.getMessage(), e);
    }
  }
}
