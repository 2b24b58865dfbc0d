package dev.ringway.spring;

import dev.ringway.internal.balancing.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The properties of all services, or of one.
 *
 * @param enabled Whether Ringway balances the requests. By default it does if they have a source of
 *     keys.
 * @param header Name of the header that holds the key.
 * @param cookie Name of the cookie that holds the key.
 * @param queryParameter Name of the query parameter that holds the key.
 * @param strategy Any strategy that needs no saved state. The default is ring.
 * @param hash The strategy's hash.
 * @param points The strategy's points for each unit of weight.
 * @param slots The strategy's number of slots.
 * @param hashTag Two delimiters. Only the part of a key between them is hashed.
 * @param epsilon How far an instance may exceed its share of the open requests: 0.25 allows a
 *     quarter more. By default there is no bound.
 * @param clients The same properties for single services, by name.
 */
@ConfigurationProperties(prefix = "ringway.loadbalancer", ignoreUnknownFields = false)
record RingwayProperties(
    @Nullable Boolean enabled,
    @Nullable String header,
    @Nullable String cookie,
    @Nullable String queryParameter,
    @Nullable String strategy,
    @Nullable String hash,
    @Nullable Integer points,
    @Nullable Integer slots,
    @Nullable String hashTag,
    @Nullable Double epsilon,
    @Nullable Map<String, RingwayProperties> clients) {

  /**
   * Returns a service's own properties over these. One that names a source of keys inherits no
   * other, and one that names a strategy inherits none of the settings that it might lack.
   */
  RingwayProperties of(String service) {
    RingwayProperties own = clients == null ? null : clients.get(service);
    if (own == null) {
      return this;
    }
    RingwayProperties keys = own.keySources().isEmpty() ? this : own;
    RingwayProperties base = own.strategy == null ? this : own;
    return new RingwayProperties(
        or(own.enabled, enabled),
        keys.header,
        keys.cookie,
        keys.queryParameter,
        base.strategy,
        or(own.hash, base.hash),
        or(own.points, base.points),
        or(own.slots, base.slots),
        or(own.hashTag, base.hashTag),
        or(own.epsilon, epsilon),
        null);
  }

  /** Throws unless every service's policy is valid. */
  void check() {
    policy();
    if (clients != null) {
      clients.keySet().forEach(service -> of(service).policy());
    }
  }

  Policy policy() {
    return Policy.read(
        "ring",
        setting ->
            switch (setting) {
              case "strategy" -> strategy;
              case "hash" -> hash;
              case "points" -> Objects.toString(points, null);
              case "slots" -> Objects.toString(slots, null);
              case "hash-tag" -> hashTag;
              case "epsilon" -> Objects.toString(epsilon, null);
              default -> null;
            });
  }

  List<RequestKey> keySources() {
    List<RequestKey> sources = new ArrayList<>();
    if (header != null) {
      sources.add(RequestKeys.header(header));
    }
    if (cookie != null) {
      sources.add(RequestKeys.cookie(cookie));
    }
    if (queryParameter != null) {
      sources.add(RequestKeys.queryParameter(queryParameter));
    }
    return sources;
  }

  private static <T> @Nullable T or(@Nullable T own, @Nullable T inherited) {
    return own != null ? own : inherited;
  }
}
