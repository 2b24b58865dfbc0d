package dev.ringway.grpc;

import dev.ringway.Node;
import io.grpc.Attributes;
import io.grpc.CallOptions;
import io.grpc.LoadBalancer;
import io.grpc.LoadBalancerProvider;
import io.grpc.NameResolver.ConfigOrError;
import io.grpc.Status;
import java.util.Map;

/**
 * The load balancing policy {@code ringway}, which sends all calls with one key to one server. gRPC
 * finds it on the class path, and a service config chooses it:
 *
 * <pre>{"loadBalancingConfig": [{"ringway": {"header": "x-user"}}]}</pre>
 *
 * <p>The other fields are {@code strategy}, {@code hash}, {@code points}, {@code slots}, {@code
 * hashTag} and {@code epsilon}. All are optional.
 */
public final class RingwayLoadBalancerProvider extends LoadBalancerProvider {
  /** A call's key. It takes precedence over the header, and is not sent to the server. */
  public static final CallOptions.Key<String> KEY = CallOptions.Key.create("ringway-key");

  /**
   * Lets a name resolver give an address group its name, weight and zone. Without it, a server has
   * weight 1 and is named by its first address, as {@code IP:PORT}.
   */
  public static final Attributes.Key<Node> NODE = Attributes.Key.create("ringway-node");

  /** The priority of a policy that replaces no other of its name. */
  private static final int ORDINARY = 5;

  /** Called by gRPC's service loader. */
  public RingwayLoadBalancerProvider() {}

  @Override
  public String getPolicyName() {
    return "ringway";
  }

  @Override
  public boolean isAvailable() {
    return true;
  }

  @Override
  public int getPriority() {
    return ORDINARY;
  }

  @Override
  public LoadBalancer newLoadBalancer(LoadBalancer.Helper helper) {
    return new RingwayLoadBalancer(helper);
  }

  @Override
  public ConfigOrError parseLoadBalancingPolicyConfig(Map<String, ?> fields) {
    try {
      return ConfigOrError.fromConfig(BalancerConfig.parse(fields));
    } catch (IllegalArgumentException e) {
      return ConfigOrError.fromError(
          Status.UNAVAILABLE.withDescription("bad config for ringway: " + e.getMessage()));
    }
  }
}
