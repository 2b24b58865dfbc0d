package dev.ringway.spring;

import org.jspecify.annotations.Nullable;
import org.springframework.cloud.client.loadbalancer.RequestData;

/**
 * Finds a request's key. A bean of this type turns the balancer on: for every service if it is in
 * the application's context, or for one if it is in that service's load balancer configuration. It
 * is asked when no header, cookie or query parameter named in the properties gives a key.
 */
@FunctionalInterface
public interface RequestKey {
  /**
   * {@return the key, or null if any instance will do} This is called on the requests' own threads,
   * so it must be thread-safe and must not block.
   *
   * @param request its URL still has the service's name as the host
   */
  @Nullable String of(RequestData request);
}
