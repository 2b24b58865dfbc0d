package dev.ringway.grpc;

import dev.ringway.internal.balancing.Policy;
import io.grpc.LoadBalancer.PickSubchannelArgs;
import io.grpc.Metadata;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The policy's part of a service config. */
record BalancerConfig(Policy policy, Metadata.@Nullable Key<String> header) {
  private static final List<String> FIELDS =
      List.of("header", "strategy", "hash", "points", "slots", "hashTag", "epsilon");

  /** Reads parsed JSON, or throws {@link IllegalArgumentException}. */
  static BalancerConfig parse(Map<String, ?> fields) {
    for (String field : fields.keySet()) {
      // A misspelt header would quietly scatter every key.
      if (!FIELDS.contains(field)) {
        throw new IllegalArgumentException(
            "unknown field '" + field + "'; the fields are " + String.join(", ", FIELDS));
      }
    }
    String header = text(fields, "header");
    return new BalancerConfig(
        Policy.read("ring", name -> text(fields, name.equals("hash-tag") ? "hashTag" : name)),
        header == null ? null : Metadata.Key.of(header, Metadata.ASCII_STRING_MARSHALLER));
  }

  /** Returns the call's key, or null if it has none or an empty one. */
  @Nullable String keyOf(PickSubchannelArgs call) {
    String key = call.getCallOptions().getOption(RingwayLoadBalancerProvider.KEY);
    if (key == null && header != null) {
      key = call.getHeaders().get(header);
    }
    return key == null || key.isEmpty() ? null : key;
  }

  private static @Nullable String text(Map<String, ?> fields, String field) {
    Object value = fields.get(field);
    if (value instanceof Number number) {
      // gRPC reads every JSON number as a double.
      return BigDecimal.valueOf(number.doubleValue()).stripTrailingZeros().toPlainString();
    }
    if (value == null || value instanceof String) {
      return (String) value;
    }
    throw new IllegalArgumentException("'" + field + "' must be a string or a number");
  }
}
