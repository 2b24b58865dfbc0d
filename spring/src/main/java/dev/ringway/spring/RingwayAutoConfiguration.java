package dev.ringway.spring;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cloud.loadbalancer.annotation.LoadBalancerClients;
import org.springframework.cloud.loadbalancer.core.ReactorServiceInstanceLoadBalancer;

/**
 * Gives Ringway's balancer to each service that has a source of keys, and leaves the others as they
 * are. Spring Boot finds it by itself.
 */
@AutoConfiguration
@ConditionalOnClass(ReactorServiceInstanceLoadBalancer.class)
@EnableConfigurationProperties(RingwayProperties.class)
@LoadBalancerClients(defaultConfiguration = ServiceConfiguration.class)
public final class RingwayAutoConfiguration {
  /** A balancer is made at its service's first request, which is too late to learn of a mistake. */
  RingwayAutoConfiguration(RingwayProperties properties) {
    properties.check();
  }
}
