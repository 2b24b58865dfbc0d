package dev.ringway.spring;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.cloud.loadbalancer.core.NoopServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.core.ReactorLoadBalancer;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.support.LoadBalancerClientFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Runs in the child context that Spring Cloud makes for each service. */
final class ServiceConfiguration {
  @Bean
  @Conditional(Wanted.class)
  @ConditionalOnMissingBean(ReactorLoadBalancer.class)
  RingwayLoadBalancer ringwayLoadBalancer(
      Environment environment,
      RingwayProperties all,
      ListableBeanFactory beans,
      ObjectProvider<RequestKey> inherited,
      ObjectProvider<ServiceInstanceListSupplier> instances) {
    RingwayProperties properties = all.of(service(environment));
    List<RequestKey> sources = new ArrayList<>(properties.keySources());
    // The service's own function comes before the application's.
    sources.addAll(beans.getBeansOfType(RequestKey.class).values());
    inherited.orderedStream().filter(function -> !sources.contains(function)).forEach(sources::add);
    return new RingwayLoadBalancer(
        properties.policy(),
        RequestKeys.firstOf(sources),
        instances.getIfAvailable(NoopServiceInstanceListSupplier::new));
  }

  private static String service(Environment environment) {
    return environment.getProperty(LoadBalancerClientFactory.PROPERTY_NAME, "");
  }

  /** Holds if the properties say so, or else if the service has a source of keys. */
  static final class Wanted implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      ConfigurableListableBeanFactory beans = requireNonNull(context.getBeanFactory());
      RingwayProperties properties =
          requireNonNull(beans.getParentBeanFactory())
              .getBean(RingwayProperties.class)
              .of(service(context.getEnvironment()));
      Boolean enabled = properties.enabled();
      if (enabled != null) {
        return enabled;
      }
      return !properties.keySources().isEmpty()
          || BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                      beans, RequestKey.class, true, false)
                  .length
              > 0;
    }
  }
}
