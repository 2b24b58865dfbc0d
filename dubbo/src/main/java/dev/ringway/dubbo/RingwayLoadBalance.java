package dev.ringway.dubbo;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.jspecify.annotations.Nullable;

/**
 * The load balancer {@code ringway}, which sends all calls with the same arguments to one provider.
 * It reads {@code hash.arguments} and {@code hash.nodes} as Dubbo's {@code consistenthash} does,
 * and by default picks the same providers. Its own parameters are {@code ringway.strategy}, {@code
 * ringway.hash}, {@code ringway.points}, {@code ringway.slots}, {@code ringway.hash-tag} and {@code
 * ringway.epsilon}. Thread-safe.
 */
public final class RingwayLoadBalance implements LoadBalance {
  /** The name to give as {@code loadbalance}. */
  public static final String NAME = "ringway";

  private final Map<String, ServiceBalancer> services = new ConcurrentHashMap<>();

  /** Called by Dubbo's extension loader. */
  public RingwayLoadBalance() {}

  @Override
  @SuppressWarnings("unchecked") // The choice is one of the invokers given.
  public <T> @Nullable Invoker<T> select(
      List<Invoker<T>> invokers, URL url, Invocation invocation) {
    if (invokers == null || invokers.isEmpty()) {
      return null;
    }
    Invoker<T> first = invokers.get(0);
    return (Invoker<T>)
        services
            .computeIfAbsent(first.getUrl().getServiceKey(), key -> new ServiceBalancer())
            .method(first, invocation)
            .select(invokers, invocation);
  }
}
