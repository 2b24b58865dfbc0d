package dev.ringway.proxy.metrics;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What all lanes count of one node. Thread-safe. */
public final class NodeMeters {
  private final Map<NodeMeter, LongAdder> values = new EnumMap<>(NodeMeter.class);

  NodeMeters() {
    Stream.of(NodeMeter.values()).forEach(meter -> values.put(meter, new LongAdder()));
  }

  public void add(NodeMeter meter, long amount) {
    Objects.requireNonNull(values.get(meter)).add(amount);
  }

  public long get(NodeMeter meter) {
    return Objects.requireNonNull(values.get(meter)).sum();
  }
}
