package dev.ringway.spring;

import dev.ringway.internal.balancing.OpenCalls;
import dev.ringway.internal.balancing.Policy;
import dev.ringway.internal.balancing.ServerSet;
import dev.ringway.internal.balancing.ServerSets;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.loadbalancer.CompletionContext;
import org.springframework.cloud.client.loadbalancer.DefaultRequest;
import org.springframework.cloud.client.loadbalancer.DefaultResponse;
import org.springframework.cloud.client.loadbalancer.EmptyResponse;
import org.springframework.cloud.client.loadbalancer.LoadBalancerLifecycle;
import org.springframework.cloud.client.loadbalancer.Request;
import org.springframework.cloud.client.loadbalancer.RequestData;
import org.springframework.cloud.client.loadbalancer.RequestDataContext;
import org.springframework.cloud.client.loadbalancer.Response;
import org.springframework.cloud.client.loadbalancer.RetryableRequestContext;
import org.springframework.cloud.loadbalancer.core.ReactorServiceInstanceLoadBalancer;
import org.springframework.cloud.loadbalancer.core.SelectedInstanceCallback;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;
import reactor.core.publisher.Mono;

/**
 * Chooses an instance of one service for each request.
 *
 * <p>A request counts as load from when it is sent, not from when its instance is chosen, because
 * Spring lets a caller choose an instance and never say what became of it.
 */
final class RingwayLoadBalancer
    implements ReactorServiceInstanceLoadBalancer,
        LoadBalancerLifecycle<Object, Object, ServiceInstance> {
  private final boolean bounded;
  private final RequestKey keys;
  private final ServiceInstanceListSupplier supplier;
  private final ServerSets<ServiceInstance> sets;
  private final OpenCalls calls = new OpenCalls();

  RingwayLoadBalancer(Policy policy, RequestKey keys, ServiceInstanceListSupplier supplier) {
    this.bounded = policy.boundsLoads();
    this.keys = keys;
    this.supplier = supplier;
    this.sets = new ServerSets<>(policy, Instances::describe, false);
  }

  @Override
  @SuppressWarnings("rawtypes") // As Spring declares it.
  public Mono<Response<ServiceInstance>> choose(Request request) {
    Object context = request == null ? null : request.getContext();
    RequestData data = context instanceof RequestDataContext http ? http.getClientRequest() : null;
    String key = data == null ? null : keys.of(data);
    Request<?> listed = request;
    Predicate<ServiceInstance> untried = instance -> true;
    if (context instanceof RetryableRequestContext retry && data != null) {
      ServiceInstance failed = retry.getPreviousServiceInstance();
      if (failed != null) {
        // A supplier would take the failed instance off the list, which would be placed anew.
        listed = new DefaultRequest<>(new RetryableRequestContext(null, data, retry.getHint()));
        untried = instance -> !Instances.name(instance).equals(Instances.name(failed));
      }
    }
    Predicate<ServiceInstance> usable = untried;
    Mono<Response<ServiceInstance>> chosen =
        supplier.get(listed).next().map(instances -> choose(instances, key, usable));
    // Spring reports no end for a request that is cancelled, but the signal does pass through here.
    return bounded && request != null ? chosen.doOnCancel(() -> calls.end(request)) : chosen;
  }

  @Override
  public void onStart(Request<Object> request) {}

  @Override
  public void onStartRequest(Request<Object> request, Response<ServiceInstance> response) {
    ServiceInstance instance = response.getServer();
    if (bounded && instance != null) {
      calls.begin(request, Instances.name(instance));
    }
  }

  @Override
  public void onComplete(CompletionContext<Object, ServiceInstance, Object> completion) {
    if (bounded) {
      calls.end(completion.getLoadBalancerRequest());
    }
  }

  private Response<ServiceInstance> choose(
      List<ServiceInstance> instances, @Nullable String key, Predicate<ServiceInstance> usable) {
    if (instances.isEmpty()) {
      return new EmptyResponse();
    }
    ServerSet<ServiceInstance> set = sets.of(instances);
    ServiceInstance found = bounded ? set.pickWithRoom(key, usable, calls) : set.pick(key, usable);
    // Only a retry on a service with one instance finds none.
    ServiceInstance chosen = found != null ? found : instances.get(0);
    if (supplier instanceof SelectedInstanceCallback callback) {
      callback.selectedServiceInstance(chosen);
    }
    return new DefaultResponse(chosen);
  }
}
