package dev.ringway.applications;

import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/** A Spring context that reaches Redis through Lettuce, as Spring Boot's does. */
final class SpringRedis {
  private SpringRedis() {}

  static AnnotationConfigApplicationContext start(String url, Class<?> configuration) {
    AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    context.registerBean(
        LettuceConnectionFactory.class,
        () -> new LettuceConnectionFactory(LettuceConnectionFactory.createRedisConfiguration(url)));
    context.register(configuration);
    context.refresh();
    return context;
  }
}
