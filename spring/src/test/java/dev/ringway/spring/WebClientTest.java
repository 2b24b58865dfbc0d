package dev.ringway.spring;

import dev.ringway.testing.Slow;
import java.time.Duration;
import java.util.function.BiFunction;
import org.springframework.web.reactive.function.client.WebClient;

@Slow
class WebClientTest extends HttpContract {
  /** The timeout cancels the request, of which Spring tells no balancer. */
  @Override
  BiFunction<String, Order, String> sender(Application application) {
    WebClient client = application.bean(WebClient.Builder.class).build();
    return (url, order) ->
        client
            .get()
            .uri(url)
            .retrieve()
            .bodyToMono(String.class)
            .timeout(order == Order.OUTLAST ? IMPATIENT : Duration.ofSeconds(90))
            .block();
  }
}
