package dev.ringway.spring;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.client.DefaultServiceInstance;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.ReactiveDiscoveryClient;
import org.springframework.cloud.client.loadbalancer.LoadBalanced;
import org.springframework.cloud.commons.util.InetUtils;
import org.springframework.cloud.commons.util.InetUtilsProperties;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.MapPropertySource;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;

/** An auto-configured application, whose discovery reports what the test tells it to. */
final class Application implements AutoCloseable {
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();
  private volatile List<ServiceInstance> instances = List.of();

  /** Takes properties by their full names, and more configuration classes. */
  Application(Map<String, String> properties, Class<?>... configurations) {
    Map<String, Object> all = new HashMap<>(properties);
    all.put("spring.cloud.loadbalancer.cache.enabled", "false");
    context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", all));
    context.registerBean(ReactiveDiscoveryClient.class, Discovery::new);
    for (Class<?> configuration : configurations) {
      context.register(configuration);
    }
    context.register(Beans.class);
    context.refresh();
  }

  static ServiceInstance instance(int port, Map<String, String> metadata) {
    return new DefaultServiceInstance("at " + port, "carts", "127.0.0.1", port, false, metadata);
  }

  void discover(List<ServiceInstance> found) {
    instances = found;
  }

  <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  @Override
  public void close() {
    context.close();
  }

  private final class Discovery implements ReactiveDiscoveryClient {
    @Override
    public String description() {
      return "the test's list";
    }

    @Override
    public Flux<ServiceInstance> getInstances(String service) {
      return Flux.fromIterable(instances);
    }

    @Override
    public Flux<String> getServices() {
      return Flux.just("carts");
    }
  }

  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class Beans {
    @Bean
    @LoadBalanced
    RestClient.Builder restClient() {
      return RestClient.builder();
    }

    @Bean
    @LoadBalanced
    WebClient.Builder webClient() {
      return WebClient.builder();
    }

    /** Spring Cloud would look up the name of the machine's outer address. */
    @Bean
    InetUtils loopbackOnly() {
      return new InetUtils(new InetUtilsProperties()) {
        @Override
        public InetAddress findFirstNonLoopbackAddress() {
          return InetAddress.getLoopbackAddress();
        }
      };
    }
  }
}
