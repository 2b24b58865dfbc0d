package dev.ringway.grpc;

import dev.ringway.internal.balancing.OpenCalls;
import dev.ringway.internal.balancing.ServerSet;
import io.grpc.ClientStreamTracer;
import io.grpc.LoadBalancer.PickResult;
import io.grpc.LoadBalancer.PickSubchannelArgs;
import io.grpc.LoadBalancer.SubchannelPicker;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.function.Predicate;

/**
 * Picks for each call. A key waits for its server while that connects, since going elsewhere would
 * scatter the keys at every start, and passes over it only once it has failed. A call without a key
 * takes any server that is ready. The balancer publishes a new picker at every change of state,
 * which makes gRPC pick again for the calls that wait.
 */
final class KeyPicker extends SubchannelPicker {

  private final BalancerConfig config;
  private final ServerSet<Backend> backends;
  private final OpenCalls calls;

  KeyPicker(BalancerConfig config, ServerSet<Backend> backends, OpenCalls calls) {
    this.config = config;
    this.backends = backends;
    this.calls = calls;
  }

  @Override
  public PickResult pickSubchannel(PickSubchannelArgs call) {
    String key = config.keyOf(call);
    Predicate<Backend> usable = key == null ? Backend::isReady : Backend::mayServe;
    boolean bounded = config.policy().boundsLoads();
    Backend chosen =
        bounded ? backends.lease(key, usable, calls, call) : backends.pick(key, usable);
    if (chosen == null || !chosen.isReady()) {
      if (bounded) {
        calls.end(call);
      }
      return PickResult.withNoResult();
    }
    PickResult pick = chosen.connection().pick();
    return bounded ? PickResult.withSubchannel(pick.getSubchannel(), endingWithStream(call)) : pick;
  }

  private ClientStreamTracer.Factory endingWithStream(PickSubchannelArgs call) {
    return new ClientStreamTracer.Factory() {
      @Override
      public ClientStreamTracer newClientStreamTracer(
          ClientStreamTracer.StreamInfo info, Metadata headers) {
        return new ClientStreamTracer() {
          @Override
          public void streamClosed(Status status) {
            calls.end(call);
          }
        };
      }
    };
  }
}
