package dev.ringway.spring;

import java.time.Duration;
import java.util.function.BiFunction;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

class RestClientTest extends HttpContract {
  @Override
  BiFunction<String, Order, String> sender(Application application) {
    RestClient patient = client(application, Duration.ofSeconds(90));
    RestClient impatient = client(application, IMPATIENT);
    return (url, order) ->
        (order == Order.OUTLAST ? impatient : patient).get().uri(url).retrieve().body(String.class);
  }

  private static RestClient client(Application application, Duration timeout) {
    SimpleClientHttpRequestFactory requests = new SimpleClientHttpRequestFactory();
    requests.setReadTimeout(timeout);
    return application.bean(RestClient.Builder.class).clone().requestFactory(requests).build();
  }
}
