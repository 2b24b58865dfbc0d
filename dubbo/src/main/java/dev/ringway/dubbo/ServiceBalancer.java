package dev.ringway.dubbo;

import dev.ringway.Node;
import dev.ringway.internal.balancing.OpenCalls;
import dev.ringway.internal.balancing.Policy;
import dev.ringway.internal.balancing.ServerSets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.cluster.Constants;
import org.apache.dubbo.rpc.cluster.loadbalance.ConsistentHashLoadBalance;
import org.apache.dubbo.rpc.support.RpcUtils;
import org.jspecify.annotations.Nullable;

/** Reads a service's parameters. Its methods share one count of calls, and their placements. */
final class ServiceBalancer {
  private static final String LIKE_DUBBO = "dubbo";

  private final OpenCalls calls = new OpenCalls();
  private final Map<Policy, ServerSets<Invoker<?>>> sets = new ConcurrentHashMap<>();
  private final Map<String, MethodBalancer> methods = new ConcurrentHashMap<>();

  /** Returns the method's balancer. As in Dubbo's own, the first provider's URL configures it. */
  MethodBalancer method(Invoker<?> first, Invocation invocation) {
    String name = RpcUtils.getMethodName(invocation);
    MethodBalancer method = methods.get(name);
    if (method == null || !method.wasReadFrom(first)) {
      method = read(first, name);
      methods.put(name, method);
    }
    return method;
  }

  static int weight(Invoker<?> provider) {
    return provider.getUrl().getParameter(Constants.WEIGHT_KEY, Constants.DEFAULT_WEIGHT);
  }

  private MethodBalancer read(Invoker<?> first, String method) {
    URL url = first.getUrl();
    try {
      Policy policy = Policy.read(LIKE_DUBBO, setting -> setting(url, method, setting));
      return new MethodBalancer(
          first,
          ArgumentKey.parse(
              url.getMethodParameter(method, ConsistentHashLoadBalance.HASH_ARGUMENTS, "0")),
          policy,
          sets.computeIfAbsent(policy, ServiceBalancer::newSets),
          calls);
    } catch (IllegalArgumentException e) {
      throw new RpcException(
          "bad ringway parameters for "
              + url.getServiceKey()
              + "."
              + method
              + ": "
              + e.getMessage(),
          e);
    }
  }

  private static @Nullable String setting(URL url, String method, String setting) {
    String value = url.getMethodParameter(method, "ringway." + setting, (String) null);
    boolean takesHashNodes =
        setting.equals("points")
            && url.getMethodParameter(method, "ringway.strategy", LIKE_DUBBO).equals(LIKE_DUBBO);
    return value == null && takesHashNodes
        ? url.getMethodParameter(method, ConsistentHashLoadBalance.HASH_NODES, (String) null)
        : value;
  }

  /** Dubbo gives a point that two providers share to the later one, so its order is kept. */
  private static ServerSets<Invoker<?>> newSets(Policy policy) {
    return new ServerSets<>(
        policy, ServiceBalancer::describe, policy.strategy().name().equals(LIKE_DUBBO));
  }

  /** A provider of weight 0 keeps a place, and is passed over as one that is down would be. */
  private static Node describe(Invoker<?> provider) {
    int weight = weight(provider);
    String zone = provider.getUrl().getParameter("zone", "");
    return Node.of(
            provider.getUrl().getAddress(),
            weight > 0 ? (double) weight / Constants.DEFAULT_WEIGHT : 1)
        .withZone(zone.isBlank() ? null : zone);
  }
}
