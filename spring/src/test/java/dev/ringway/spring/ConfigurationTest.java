package dev.ringway.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.testing.Docs;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.loadbalancer.DefaultRequest;
import org.springframework.cloud.client.loadbalancer.LoadBalancerClient;
import org.springframework.cloud.client.loadbalancer.RequestData;
import org.springframework.cloud.client.loadbalancer.RetryableRequestContext;
import org.springframework.cloud.loadbalancer.core.RoundRobinLoadBalancer;
import org.springframework.cloud.loadbalancer.support.LoadBalancerClientFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.MultiValueMap;

/** Asks an auto-configured application which instance it would use. Nothing is sent. */
class ConfigurationTest {
  private static final List<ServiceInstance> INSTANCES =
      List.of(
          Application.instance(1, Map.of("weight", "3", "zone", "east")),
          Application.instance(2, Map.of("weight", "heavy", "zone", "east")),
          Application.instance(3, Map.of("weight", "1e9", "zone", "west")),
          Application.instance(4, Map.of("weight", "0", "zone", "we\nst")));
  private static final List<Node> NODES =
      List.of(
          Node.of("127.0.0.1:1", 3).withZone("east"),
          Node.of("127.0.0.1:2").withZone("east"),
          Node.of("127.0.0.1:3").withZone("west"),
          Node.of("127.0.0.1:4"));

  static class KeyedByPath {
    @Bean
    RequestKey byPath() {
      return request -> request.getUrl().getPath();
    }
  }

  static class KeyedByQuery {
    @Bean
    RequestKey byQuery() {
      return request -> request.getUrl().getQuery();
    }
  }

  @org.springframework.cloud.loadbalancer.annotation.LoadBalancerClient(
      name = "search",
      configuration = KeyedByQuery.class)
  static class OneServiceKeyedByQuery {}

  @Test
  void thePagesPropertiesGiveEachServiceItsKeysAndStrategy() throws IOException {
    Properties page = new Properties();
    String text = Files.readString(Docs.root().resolve("docs/spring.md"));
    for (var block :
        Pattern.compile("(?s)```properties\n(.*?)```").matcher(text).results().toList()) {
      page.load(new StringReader(block.group(1)));
    }
    Map<String, String> properties = new HashMap<>();
    page.stringPropertyNames().forEach(name -> properties.put(name, page.getProperty(name)));

    try (Application application = new Application(properties)) {
      assertPlaces(application, "carts", Strategy.ring(), key -> request("/", "X-User", key));
      assertPlaces(
          application,
          "thumbnails",
          Strategy.maglev(),
          key -> request("/?myimage=1&image=" + key.replace("/", "%2F"), "X-User", "unused"));
      assertThat(balancer(application, "billing")).isInstanceOf(RoundRobinLoadBalancer.class);
    }
  }

  @Test
  void aServicesOwnFunctionComesBeforeTheApplications() {
    Docs.assertExamplesAreIn("docs/spring.md", ConfigurationTest.class);
    try (Application application =
        new Application(Map.of(), KeyedByPath.class, OneServiceKeyedByQuery.class)) {
      assertPlaces(application, "carts", Strategy.ring(), key -> request(key + "?q", "A", "b"));
      assertPlaces(
          application, "search", Strategy.ring(), key -> request("/path?" + key, "A", "b"));
    }
  }

  @Test
  void aCookieIsFoundAmongOthersAndAServiceWithNoKeysIsLeftAlone() {
    try (Application application =
        new Application(Map.of("ringway.loadbalancer.clients.carts.cookie", "id"))) {
      assertPlaces(
          application,
          "carts",
          Strategy.ring(),
          key -> request("/", "Cookie", "idle=1; id=" + key + "; z=2"));
      assertPlaces(
          application,
          "carts",
          Strategy.ring(),
          key ->
              new RequestData(
                  HttpMethod.GET,
                  URI.create("/"),
                  new HttpHeaders(),
                  MultiValueMap.fromSingleValue(Map.of("id", key)),
                  Map.of()));
      assertThat(balancer(application, "billing")).isInstanceOf(RoundRobinLoadBalancer.class);

      LoadBalancerClient client = application.bean(LoadBalancerClient.class);
      assertThat(client.choose("carts")).isIn(INSTANCES);
      application.discover(List.of());
      assertThat(client.choose("carts")).isNull();
    }
  }

  @ParameterizedTest
  @CsvSource({"clients.carts.strategy, slots, clients would disagree", "heder, X-User, heder"})
  void aBadPropertyStopsTheApplicationFromStarting(String name, String value, String complaint) {
    assertThatThrownBy(() -> new Application(Map.of("ringway.loadbalancer." + name, value)))
        .rootCause()
        .hasMessageContaining(complaint);
  }

  /** A key goes to its owner among {@link #NODES}, and its retry to the replica in another zone. */
  private static void assertPlaces(
      Application application,
      String service,
      Strategy strategy,
      Function<String, RequestData> requestFor) {
    application.discover(INSTANCES);
    Placement placement = strategy.place(NODES);
    LoadBalancerClient client = application.bean(LoadBalancerClient.class);
    for (int i = 0; i < 40; i++) {
      String key = "/k=" + i;
      ServiceInstance chosen = null;
      for (Node replica : placement.replicas(key, 2)) {
        chosen =
            client.choose(
                service,
                new DefaultRequest<>(new RetryableRequestContext(chosen, requestFor.apply(key))));
        assertThat(Instances.name(chosen)).isEqualTo(replica.name());
      }
    }
  }

  private static Object balancer(Application application, String service) {
    return application.bean(LoadBalancerClientFactory.class).getInstance(service);
  }

  private static RequestData request(String path, String header, String value) {
    HttpHeaders headers = new HttpHeaders();
    headers.add(header, value);
    return new RequestData(
        HttpMethod.GET,
        URI.create("http://service" + path),
        headers,
        MultiValueMap.fromSingleValue(Map.of()),
        Map.of());
  }
}
