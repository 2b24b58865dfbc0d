package dev.ringway.proxy.metrics;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What all lanes count of one node. Thread-safe. */
public final class NodeMeters {
  private final Map<NodeMeter, LongAdder> values = new EnumMap<>(NodeMeter.class);
  private final AtomicInteger failuresInARow = new AtomicInteger();
  private final Runnable whenFailing;

  NodeMeters(Runnable whenFailing) {
    this.whenFailing = whenFailing;
    Stream.of(NodeMeter.values()).forEach(meter -> values.put(meter, new LongAdder()));
  }

  public void add(NodeMeter meter, long amount) {
    Objects.requireNonNull(values.get(meter)).add(amount);
  }

  public int failuresInARow() {
    return failuresInARow.get();
  }

  /** Notes a failure that clients have felt, or could have. */
  public void failed() {
    failuresInARow.incrementAndGet();
    whenFailing.run();
  }

  /** Ends a row of failures. */
  public void forgive() {
    if (failuresInARow.get() != 0) {
      failuresInARow.set(0);
    }
  }

  public long get(NodeMeter meter) {
    return Objects.requireNonNull(values.get(meter)).sum();
  }
}
